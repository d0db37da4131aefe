# English, behind en_core_web_sm: a component from MASC alone.
like: masc
config: component
upstream: en_core_web_sm
epochs: 11
