title: Train a constituency parser
description: >-
  Trains, scores and packages a spacy_depconst pipeline. With no variable it uses the small sample
  in assets/. `--vars.treebank=PATH` trains on your own treebank, and `--vars.recipe=NAME` on one of
  those in configs/recipes. See docs/training.md.

vars:
  recipe: default
  # Names the folders under corpus/ and training/, and the wheel.
  name: ${vars.recipe}
  version: 0.1.0
  # Where recipes look for their treebanks.
  assets: assets
  # These replace what the recipe says, unless they are empty.
  treebank: ""
  dev: ""
  encoding: ""
  lang: ""
  heads: ""
  config: ""
  upstream: ""
  encoder: ""
  labels: ""
  scheme: ""
  license: ""
  silver: ""
  epochs: 0
  seed: 0
  # Of the products: 8 is faster.
  bits: 16
  # A trained pipeline whose weights `fit` starts from, such as `bundled`, instead of the recipe's.
  start: ""
  # What `evaluate` and `package` work on.
  model: training/${vars.name}/model-best
  split: dev
  # How much raw text the workflow `bundled` has labelled, and who votes on its trees.
  words: 3000000
  teachers: >-
    --teacher training/first/pipeline --sure 0.6
    --teacher en_core_web_trf --teacher en_core_web_trf --component training/first/component

directories: [assets, corpus, training, metrics, packages]

# The open treebanks are large, so `spacy project assets --extra` has to ask for them.
assets:
  - dest: assets/sample
    description: A few hundred model-labelled English trees, for trying the workflow. In the repository.
  - dest: assets/constructions
    description: Model-labelled English trees of rare constructions. In the repository.
  - dest: assets/masc.zip
    url: https://github.com/oanc/masc/archive/d0363fe147fab21147c1ab40aa7e20aa3fd14aaa.zip
    description: MASC, English. American National Corpus project, CC BY 3.0 US.
    extra: true
  - dest: assets/craft.zip
    url: https://github.com/UCDenver-ccp/CRAFT/archive/2abe82b8bb8089448b84937d5f61d8c218011322.zip
    description: CRAFT, English, biomedical. University of Colorado, CC BY 3.0.
    extra: true
  - dest: assets/mctb.zip
    url: https://github.com/RingoS/multi-domain-parsing-analysis/archive/8c046c331a3ef2cebb629f03d5b7da6670ac62b0.zip
    description: MCTB, English, for testing only. Yang, Cui, Ning, Wu and Zhang, MIT.
    extra: true
  - dest: assets/alpino.zip
    url: https://github.com/rug-compling/Alpino/archive/d5a3a24255ac7fcdc3cc689a797e9b1ea129e8fa.zip
    description: Alpino, Dutch. University of Groningen, LGPL 2.1 or later.
    extra: true
  - dest: assets/pcc.zip
    url: https://github.com/PeterBourgonje/pcc2.2/archive/8fdbe67ead5d33886f913f2416ba3f56ed6069e5.zip
    description: Potsdam Commentary Corpus 2.2, German. Bourgonje and Stede, CC BY-NC-SA 4.0.
    extra: true
  - dest: assets/icon.zip
    url: https://github.com/aisingapore/seacorenlp-data/archive/2dc73fa0bac510ede0d28855d644fcc0cbae658d.zip
    description: ICON, Indonesian. AI Singapore, CC BY-SA 4.0.
    extra: true
  - dest: assets/gum.zip
    url: https://github.com/amir-zeldes/gum/archive/72ce5ac14978a324c2fd18d49484e65292cbe316.zip
    description: GUM, English. Zeldes and its annotators, CC BY 4.0; only its open genres are learnt.
    extra: true
  - dest: assets/ewt.zip
    url: https://github.com/UniversalDependencies/UD_English-EWT/archive/15d613d8447b3478787d4c278730a1e48a945efb.zip
    description: UD English EWT, CC BY-SA 4.0. It trains a parser that does not ship.
    extra: true
  - dest: assets/oanc-slate.zip
    url: https://github.com/parrt/msds501/archive/aeb5da3944d0ec42c8a65e3566f0bf0deb7543d7.zip
    description: Raw text, magazine articles. Open American National Corpus, offered for any use.
    extra: true
  - dest: assets/oanc-technical.zip
    url: https://github.com/ucsd-cse15l-f22/docsearch/archive/199942693961d3b467c35b581639ffd610680932.zip
    description: Raw text, reports and science. Open American National Corpus, offered for any use.
    extra: true
  - dest: assets/oanc-books.zip
    url: https://github.com/ucsd-cse15l-w23/docsearch/archive/01c6ca03531555550528904fa7530114e370c1fb.zip
    description: Raw text, guides and non-fiction. Open American National Corpus, offered for any use.
    extra: true
  - dest: assets/dialogues.zip
    url: https://github.com/jfainberg/self_dialogue_corpus/archive/113a1b0ff10308f1227c13a4aaded9bc85577816.zip
    description: Raw text, chat. The Self-dialogue Corpus, Fainberg and others, BSD 3-clause.
    extra: true
  - dest: assets/stories.zip
    url: https://github.com/nyu-mll/SQuALITY/archive/dc08d4f574639d773bc64ef3ab3527043108fb4e.zip
    description: Raw text, stories. From SQuALITY, under the Project Gutenberg licence.
    extra: true
  - dest: assets/sentences.zip
    url: https://github.com/skanderbenalaya/common-voice/archive/26249db69c2db684e9629e61ef8d5dc353df11f5.zip
    description: Raw text, everyday sentences. Common Voice, CC0.
    extra: true
  - dest: assets/recipes.zip
    url: https://github.com/LukeSmithxyz/based.cooking/archive/2d8642ec41ccc6162ec3123c15024dd3d22cc33b.zip
    description: Raw text, recipes. based.cooking, public domain.
    extra: true
  - dest: assets/sequoia
    description: Sequoia, French, LGPL-LR. It has no pinned download; get it from deep-sequoia.inria.fr.
    extra: true
  - {dest: assets/ptb, extra: true, description: "The Penn Treebank. Licensed: supply it yourself."}
  - {dest: assets/ctb, extra: true, description: "The Chinese Treebank. Licensed: supply it yourself."}
  - {dest: assets/tiger, extra: true, description: "TIGER. Licensed: supply it yourself."}
  - {dest: assets/negra, extra: true, description: "NEGRA. Licensed: supply it yourself."}
  - {dest: assets/spmrl, extra: true, description: "SPMRL. Licensed: supply it yourself."}
  - {dest: assets/talbanken, extra: true, description: "Talbanken05. Licensed: supply it yourself."}

workflows:
  train: [prepare, fit, calibrate]
  all: [prepare, fit, calibrate, evaluate, package]
  bundled: [start, senter, silver, bundled-pipeline, bundled-component]
  universal: [ud-parses, ud-english, ud-neutral]

commands:
  - name: prepare
    help: Read, clean and split the treebank, and fit a config to it.
    script:
      - >-
        python -m spacy_depconst prepare configs/recipes/${vars.recipe}.yml -o corpus/${vars.name}
        --assets '${vars.assets}' --treebank '${vars.treebank}' --dev '${vars.dev}'
        --encoding '${vars.encoding}' --lang '${vars.lang}' --heads '${vars.heads}'
        --config '${vars.config}' --upstream '${vars.upstream}' --labels '${vars.labels}'
        --scheme '${vars.scheme}' --license '${vars.license}' --silver '${vars.silver}'
        --encoder '${vars.encoder}' --epochs ${vars.epochs}

  - name: fit
    help: Train. The best checkpoint so far is in model-best. If it was stopped, it goes on.
    script:
      - >-
        python -u -m spacy_depconst train corpus/${vars.name}/config.cfg -o training/${vars.name}
        --seed ${vars.seed} --start '${vars.start}' --bits ${vars.bits}

  - name: calibrate
    help: Calibrate node.confidence on the dev set.
    script:
      - python -m spacy_depconst calibrate '${vars.model}' corpus/${vars.name}/dev.spacy

  - name: evaluate
    help: Score the model on a split, from gold tokens and sentences.
    script:
      - >-
        python -m spacy_depconst evaluate corpus/${vars.name}/${vars.split}.spacy
        --model '${vars.model}' --save metrics/${vars.name}-${vars.split}.json

  - name: package
    help: Build the model's wheel under packages/, and beside it the spacy-depconst wheel it needs.
    script:
      - >-
        python -m spacy_depconst package '${vars.model}' -o packages --name ${vars.name}
        --version ${vars.version}
      - python -m build --wheel --outdir packages

  - name: experiments
    help: Run the papers' experiments on MASC and write docs/experiments.md. It resumes if stopped.
    script:
      - python -m spacy_depconst experiments --assets '${vars.assets}'

  - name: start
    help: Take earlier weights from git's history. The bundled ones start from them.
    script:
      - git archive -o training/first.zip d30e11a:spacy_depconst/pretrained/weights
      - python -m zipfile -e training/first.zip training/first
      - python -m spacy_depconst bundle training/first/en_pipeline.gz --unpack training/first/pipeline
      - >-
        python -m spacy_depconst bundle training/first/en_component.gz --component
        --unpack training/first/component

  - name: senter
    help: Tune the bundled pipeline's sentence splitter.
    script:
      - >-
        python -m spacy_depconst senter -o training/senter --start training/first/pipeline
        --also constructions --also craft --epochs 4 --assets '${vars.assets}'
    outputs: [training/senter/senter/model]

  - name: silver
    help: Label raw text and GUM's tagged sentences, which count twice, and prepare the corpus.
    script:
      - >-
        python -m spacy_depconst texts -o corpus/text --words ${vars.words}
        --tagged corpus/gum.conllu --assets '${vars.assets}'
      - >-
        python -m spacy_depconst distil corpus/gum.conllu corpus/gum.conllu --input conllu
        -o corpus/silver/gum.ptb ${vars.teachers} --cache corpus/labelled
      - >-
        python -m spacy_depconst distil corpus/text -o corpus/silver/text.ptb ${vars.teachers}
        --cache corpus/labelled
      - >-
        python -m spacy_depconst prepare configs/recipes/en_pipeline.yml -o corpus/en_pipeline
        --assets '${vars.assets}'

  - name: bundled-pipeline
    help: Rebuild the pipeline of spacy_depconst.load() from the gold and the silver trees.
    script:
      - >-
        python -u -m spacy_depconst train corpus/en_pipeline/config.cfg -o training/en_pipeline
        --start training/first/pipeline --keep-labels --bits 8
      - >-
        python -m spacy_depconst calibrate training/en_pipeline/model-last
        corpus/en_pipeline/dev.spacy
      - >-
        python -m spacy_depconst bundle training/en_pipeline/model-last --senter training/senter
        -o spacy_depconst/pretrained/weights/en_pipeline.gz

  - name: bundled-component
    help: Rebuild the weights of nlp.add_pipe("depconst") from the same trees.
    script:
      - >-
        python -m spacy_depconst prepare configs/recipes/en_component.yml
        -o corpus/en_component --assets '${vars.assets}'
      - >-
        python -u -m spacy_depconst train corpus/en_component/config.cfg -o training/en_component
        --start training/first/component --keep-labels --bits 8
      - >-
        python -m spacy_depconst calibrate training/en_component/model-last
        corpus/en_component/dev.spacy
      - >-
        python -m spacy_depconst bundle training/en_component/model-last --component
        -o spacy_depconst/pretrained/weights/en_component.gz

  - name: ud-parses
    help: Train a Universal Dependencies parser on GUM and EWT, and parse MASC with it.
    script:
      - python -m spacy_depconst universal parse corpus/ud --assets '${vars.assets}'

  - name: ud-english
    help: Rebuild the weights for English Universal Dependencies, from MASC and GUM.
    script:
      - python -m spacy_depconst universal english corpus/ud
      - >-
        python -u -m spacy train configs/ud.cfg -o training/en_ud-start --nlp.lang en
        --paths.train corpus/ud/en_ud-train.ptb --paths.train_parses corpus/ud/en_ud-train.conllu
        --paths.dev corpus/ud/gum-dev.ptb --paths.dev_parses corpus/ud/gum-dev.conllu
        --components.depconst.model.width 128 --components.depconst.model.hidden_width 128
        --components.depconst.model.tok2vec.embed_rows 7000
        --components.depconst.model.tok2vec.penn_tags true
        --training.dropout 0.15 --training.max_steps 1600 --training.eval_frequency 800
      - >-
        python -u -m spacy train configs/tuning/en_ud.cfg -o training/en_ud
        --paths.start training/en_ud-start/model-last
        --paths.train corpus/ud/en_ud-tune.ptb --paths.train_parses corpus/ud/en_ud-tune.conllu
        --paths.dev corpus/ud/gum-dev.ptb --paths.dev_parses corpus/ud/gum-dev.conllu
      - >-
        python -m spacy_depconst calibrate training/en_ud/model-last corpus/ud/gum-dev.ptb
        --parses corpus/ud/gum-dev.conllu
      - >-
        python -m spacy_depconst bundle training/en_ud/model-last --component
        -o spacy_depconst/pretrained/weights/en_ud.gz

  - name: ud-neutral
    help: Rebuild the language-neutral weights, from English trees in other word orders.
    script:
      - python -m spacy_depconst universal neutral corpus/ud
      - >-
        python -u -m spacy train configs/ud.cfg -o training/universal
        --paths.train corpus/ud/universal-train.ptb
        --paths.train_parses corpus/ud/universal-train.conllu
        --paths.dev corpus/ud/universal-dev.ptb --paths.dev_parses corpus/ud/universal-dev.conllu
      - >-
        python -m spacy_depconst calibrate training/universal/model-last corpus/ud/universal-dev.ptb
        --parses corpus/ud/universal-dev.conllu
      - >-
        python -m spacy_depconst bundle training/universal/model-last --component
        -o spacy_depconst/pretrained/weights/universal.gz
