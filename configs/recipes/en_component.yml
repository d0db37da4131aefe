# The bundled component: the bundled pipeline's trees, as en_core_web_sm parses them.
like: masc_component
also: [craft, constructions]
silver: corpus/en_pipeline/silver-docs
penn_tags: true
epochs: 12
settings:
  components.depconst.model.width: 160
  components.depconst.model.tok2vec.width: 80
  components.depconst.model.tok2vec.embed_width: 80
  components.depconst.model.tok2vec.embed_rows: 30000
  components.depconst.model.tok2vec.drop: 0.06
  training.dropout: 0.06
  training.batcher.size: 3200
  training.batcher.first_share: 0.33
  training.batcher.last_share: 0.45
  training.optimizer.learn_rate.initial_rate: 0.0015
