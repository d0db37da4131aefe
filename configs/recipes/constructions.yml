# English: the model-labelled constructions, for another recipe's `also`.
source: constructions
lang: en
copies: 8
split:
  only: {files: ["*.ptb"]}
  dev: null
  train: {files: ["*.ptb"]}
