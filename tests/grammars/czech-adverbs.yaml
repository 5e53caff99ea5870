# Czech adverbs. Model-labelled.
Config:
  crs:
    Morphology: czech
Tests:
  Regular comparison:
    nově+comp: nověji
    rychle+sup: nejrychleji
    chytře+comp: chytřeji
    sladce+comp: sladčeji
    tiše+comp: tišeji
    prakticky+comp: praktičtěji
    hezky+comp: hezčeji
    často+sup: nejčastěji
    pozdě+comp: později
  Irregular comparison:
    dobře+comp: [lépe, líp]
    špatně+sup: [nejhůře, nejhůř]
    brzy+comp: [dříve, dřív]
    málo+sup: [nejméně, nejmíň]
    hodně+comp: [více, víc]
    více+sup: [nejvíce, nejvíc]
    daleko+comp: [dále, dál]
    dlouho+sup: nejdéle
  Negation:
    jasně+neg: nejasně
    příjemně+neg+sup: nejnepříjemněji
    dobře+neg: nedobře
    snadno+neg+comp: []
  No comparison:
    česky+comp: []
    dnes+comp: []
    dnes+neg: []
  Pronominal adverbs:
    kde+with-jsi: kdes
    kdykoli+indef: [kdykoli, kdykoliv]
