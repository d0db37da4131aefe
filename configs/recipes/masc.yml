# English: a whole pipeline from MASC alone.
source: masc
folder: masc/annotations/Penn_Treebank
lang: en
epochs: 26
license: CC BY 3.0 US
credit:
  - name: MASC, the Manually Annotated Sub-Corpus
    author: American National Corpus project
    url: https://anc.org/data/masc/
    license: CC BY 3.0 US
split:
  skip:
    files: ["wsj_*"]
  dev:
    files: [
      110CYL071.mrg, 111375.mrg, 112C-L014.mrg, 114439.mrg, 114446.mrg, 116CUL033.mrg,
      118CWL048.mrg, 1468-6708-3-3.mrg, 175814.mrg, 211401.mrg, 52998.mrg, 54261.mrg, 9085.mrg,
      Acephalous-Cant-believe.mrg, Article247_400.mrg, Fermentation_Eminent-Domain.mrg,
      JurassicParkIV-INT.mrg, JurassicParkIV-Scene_5.mrg, NWF1.mrg, NYTnewswire5.mrg, SEO.mrg,
      WhatToHongKong.mrg, detroit.mrg, hsus4.mrg, jokes1.mrg, jokes13.mrg, jokes2.mrg,
      jokes6.mrg, lists-003-2114716.mrg, lists-003-2144868.mrg, lists-003-2205935.mrg,
      lists-046-11489622.mrg, ucb10.mrg, ucb21.mrg, ucb4.mrg, ucb41.mrg, ucb43.mrg, ucb8.mrg]
  test:
    files: [
      110CYL069.mrg, 111364.mrg, 111406.mrg, 112C-L013.mrg, 114CUL059.mrg, 114CUL060.mrg,
      119CWL041.mrg, 20000815_AFP_ARB.0084.IBM-HA-NEW-en.mrg, 21257.mrg, 219122.mrg, 52555.mrg,
      54536.mrg, 602CZL285.mrg, Acephalous-Internet.mrg, Article247_3500.mrg,
      Fermentation_HR5034.mrg, JurassicParkIV-Scene_1.mrg, NYTnewswire3.mrg, NYTnewswire6.mrg,
      NYTnewswire9.mrg, Ohio_Steel.mrg, SgtCassandra.mrg, aspca1.mrg, jokes14.mrg, jokes15.mrg,
      jokes16.mrg, jokes8.mrg, lists-003-2121270.mrg, marine1.mrg, new_clients.mrg,
      record_volume.mrg, rr166.mrg, sw2015-ms98-a-trans.mrg, ucb20.mrg, wwf12.mrg]
  train:
    files: ["*.mrg"]
