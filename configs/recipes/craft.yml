# English, biomedical articles, with CRAFT's own training set.
source: craft
folder: structural-annotation/treebank/penn
lang: en
license: CC BY 3.0
credit:
  - {name: CRAFT, author: University of Colorado, url: https://github.com/UCDenver-ccp/CRAFT, license: CC BY 3.0}
split:
  dev:
    files: [
      17194222.tree, 17244351.tree, 17425782.tree, 17447844.tree, 17590087.tree, 17608565.tree,
      17696610.tree]
  train:
    files: [
      11532192.tree, 11597317.tree, 11897010.tree, 12079497.tree, 12546709.tree, 12585968.tree,
      12925238.tree, 14609438.tree, 14611657.tree, 14723793.tree, 14737183.tree, 15005800.tree,
      15040800.tree, 15061865.tree, 15207008.tree, 15314655.tree, 15314659.tree, 15320950.tree,
      15328533.tree, 15345036.tree, 15492776.tree, 15550985.tree, 15588329.tree, 15630473.tree,
      15676071.tree, 15760270.tree, 15819996.tree, 15836427.tree, 15876356.tree, 15917436.tree,
      15921521.tree, 15938754.tree, 16098226.tree, 16103912.tree, 16109169.tree, 16110338.tree,
      16121255.tree, 16121256.tree, 16216087.tree, 16221973.tree, 16255782.tree, 16279840.tree,
      16362077.tree, 16433929.tree, 16462940.tree, 16504143.tree, 16504174.tree, 16507151.tree,
      16539743.tree, 16579849.tree, 16628246.tree, 16670015.tree, 16700629.tree, 16870721.tree,
      17002498.tree, 17020410.tree, 17022820.tree, 17069463.tree, 17078885.tree, 17083276.tree]
