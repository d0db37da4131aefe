# English: RoBERTa added to the bundled pipeline, whose shapes these are.
like: masc
start: bundled
penn_tags: true
config: transformer
encoder: FacebookAI/roberta-base
encoder_epochs: 1.51
settings:
  components.tok2vec.model.frozen: 4
  components.tok2vec.model.width: 352
  components.tok2vec.model.depth: 2
  components.tok2vec.model.embed_width: 96
  components.tok2vec.model.embed_rows: 60000
  components.parser.model.arc_width: 128
  components.depconst.model.width: 128
  components.depconst.model.hidden_width: 128
  training.optimizer.learn_rate.initial_rate: 0.001
