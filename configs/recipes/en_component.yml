# The bundled component: MASC, and raw text as the workflow `bundled` labels it.
like: masc_component
silver: corpus/silver.ptb
epochs: 52
settings:
  components.depconst.model.width: 160
  components.depconst.model.tok2vec.width: 80
  components.depconst.model.tok2vec.embed_width: 80
  components.depconst.model.tok2vec.embed_rows: 9000
  components.depconst.model.tok2vec.drop: 0.12
  training.dropout: 0.12
  training.batcher.size: 2200
