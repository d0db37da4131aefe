# English, a teacher for silver trees: MASC, on the lower eight layers of RoBERTa.
like: masc
config: transformer
encoder: FacebookAI/roberta-base
encoder_epochs: 2
settings:
  components.tok2vec.model.layers: 8
  components.tok2vec.model.frozen: 2
