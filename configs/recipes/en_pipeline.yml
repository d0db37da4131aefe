# The bundled pipeline: MASC, CRAFT, the constructions, and raw text as the workflow `bundled` labels it.
like: masc
also: [craft, constructions]
silver: corpus/silver
penn_tags: true
epochs: 12
settings:
  nlp.pipeline: [tok2vec, tagger, parser, depconst]
  components.tok2vec.model.width: 352
  components.tok2vec.model.embed_rows: 54000
  components.tok2vec.model.drop: 0.07
  components.depconst.prune_rules: false
  training.dropout: 0.1
  training.batcher.size: 3200
  training.batcher.first_share: 0.33
  training.batcher.last_share: 0.45
  training.optimizer.learn_rate.initial_rate: 0.0008
credit:
  - name: MASC, the Manually Annotated Sub-Corpus
    author: American National Corpus project
    url: https://anc.org/data/masc/
    license: CC BY 3.0 US
  - {name: CRAFT, author: University of Colorado, url: https://github.com/UCDenver-ccp/CRAFT, license: CC BY 3.0}
  - {name: GUM, author: Amir Zeldes and its annotators, url: https://gucorpling.org/gum/, license: CC BY 4.0}
  - {name: the Open American National Corpus, author: American National Corpus project, license: for any use}
  - {name: the Self-dialogue Corpus, author: Fainberg and others, license: BSD 3-clause}
  - {name: stories from SQuALITY, license: Project Gutenberg}
  - {name: Common Voice, license: CC0}
  - {name: based.cooking, license: public domain}
  # The weights that training starts from learnt from these.
  - {name: State of the Union addresses, license: public domain}
  - {name: four novels by Jane Austen, license: public domain}
  - {name: WordNet 3.0, author: Princeton University, license: WordNet 3.0}
  - {name: the Jargon File 4.4.7, license: public domain}
  - {name: House of Commons debates, license: Open Parliament Licence}
  - {name: the ChatterBot corpus, license: BSD}
