# The bundled pipeline: MASC, and raw text as the workflow `bundled` labels it.
like: masc
silver: corpus/silver.ptb
epochs: 60
settings:
  components.tok2vec.model.width: 352
  components.tok2vec.model.embed_rows: 16000
  components.tok2vec.model.drop: 0.12
  training.dropout: 0.2
  training.batcher.size: 2200
