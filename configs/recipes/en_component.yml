# The bundled component: MASC, and raw text as the workflow `bundled` labels it.
like: masc_component
silver: corpus/en_pipeline/silver-docs
penn_tags: true
epochs: 40
settings:
  components.depconst.model.width: 160
  components.depconst.model.tok2vec.width: 80
  components.depconst.model.tok2vec.embed_width: 80
  components.depconst.model.tok2vec.embed_rows: 25000
  components.depconst.model.tok2vec.drop: 0.06
  training.dropout: 0.03
  training.batcher.size: 3200
  training.batcher.first_share: 0.08
  training.batcher.last_share: 0.22
  training.optimizer.learn_rate.initial_rate: 0.003
