# The bundled pipeline: MASC, and raw text as the workflow `bundled` labels it.
like: masc
silver: corpus/silver.ptb
epochs: 60
settings:
  components.tok2vec.model.width: 352
  components.tok2vec.model.embed_rows: 16000
  components.tok2vec.model.drop: 0.12
  components.depconst.prune_rules: false
  training.dropout: 0.2
  training.batcher.size: 2200
credit:
  - name: MASC, the Manually Annotated Sub-Corpus
    author: American National Corpus project
    url: https://anc.org/data/masc/
    license: CC BY 3.0 US
  - {name: State of the Union addresses, license: public domain}
  - {name: four novels by Jane Austen, license: public domain}
  - {name: WordNet 3.0, author: Princeton University, license: WordNet 3.0}
  - {name: the Jargon File 4.4.7, license: public domain}
  - {name: House of Commons debates, license: Open Parliament Licence}
  - {name: the ChatterBot corpus, license: BSD}
