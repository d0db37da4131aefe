# English: MPNet added to the bundled pipeline, to vote with en_roberta.
like: en_roberta
encoder: sentence-transformers/all-mpnet-base-v2
encoder_epochs: 1
settings:
  training.optimizer.learn_rate.initial_rate: 0.002
