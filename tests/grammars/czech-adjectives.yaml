# Czech adjectives. Model-labelled.
Config:
  crs:
    Morphology: czech
Tests:
  Hard endings:
    mladý+masc+sg+nom: mladý
    mladý+masc+sg+acc: mladého
    mladý+inan+sg+acc: mladý
    mladý+neut+sg+dat: mladému
    mladý+inan+sg+loc: mladém
    mladý+fem+sg+gen: mladé
    mladý+fem+sg+ins: mladou
    mladý+masc+pl+nom: mladí
    mladý+masc+pl+acc: mladé
    mladý+neut+pl+nom: mladá
    mladý+fem+pl+loc: mladých
    mladý+inan+pl+ins: mladými
  Consonants before the animate plural:
    hezký+masc+pl+nom: hezcí
    český+masc+pl+nom: čeští
    český+inan+pl+nom: české
    německý+masc+pl+voc: němečtí
    dobrý+masc+pl+nom: dobří
    tichý+masc+pl+nom: tiší
    drahý+masc+pl+nom: drazí
  Soft endings:
    jarní+masc+sg+acc: jarního
    jarní+inan+sg+acc: jarní
    jarní+fem+sg+ins: jarní
    jarní+neut+sg+ins: jarním
    jarní+fem+pl+gen: jarních
  Regular comparison:
    nový+comp+masc+sg+nom: novější
    podlý+sup+masc+pl+acc: nejpodlejší
    chytrý+comp+fem+sg+nom: chytřejší
    praktický+comp+fem+sg+nom: praktičtější
    lidský+comp+fem+sg+nom: lidštější
    hezký+comp+fem+sg+nom: hezčí
    divoký+comp+fem+sg+nom: divočejší
    tichý+comp+fem+sg+nom: tišší
    drahý+comp+fem+sg+nom: dražší
    ubohý+comp+fem+sg+nom: ubožejší
    moderní+sup+neut+sg+gen: nejmodernějšího
    svěží+comp+fem+sg+nom: svěžejší
    žádoucí+comp+fem+sg+nom: žádoucnější
  Other comparison:
    starý+comp+masc+sg+dat: staršímu
    hustý+comp+fem+sg+nom: [hustší, hustější]
    sladký+comp+fem+sg+nom: sladší
    hluboký+sup+fem+sg+nom: nejhlubší
    nízký+comp+fem+sg+nom: nižší
    dobrý+sup+neut+sg+gen: nejlepšího
    lepší+sup+neut+sg+gen: nejlepšího
    velký+comp+fem+pl+ins: většími
    malý+sup+fem+sg+nom: nejmenší
    dřevěný+comp+fem+sg+nom: []
  Negation:
    nový+neg+fem+sg+nom: nenová
    nový+neg+sup+masc+sg+acc: nejnenovějšího
    příjemný+neg+comp+fem+sg+nom: nepříjemnější
    nevinný+neg+fem+sg+nom: []
  Short forms:
    schopný+short+masc+sg: schopen
    schopný+neg+short+masc+pl: neschopni
    povinný+short+fem+sg: povinna
    zdravý+short+masc+sg: zdráv
    starý+short+masc+pl: stáři
    mrtvý+short+masc+sg: mrtev
    možný+neg+short+neut+sg: nemožno
    možný+short+fem+sg: []
    rád+fem+sg: ráda
    rád+neg+masc+sg: nerad
    nový+short+masc+sg: []
  Participial adjectives:
    udělaný+short+masc+sg: udělán
    udělaný+short+inan+pl: udělány
    udělaný+fem+sg+acc: udělanou
    uvedený+neg+short+neut+sg: neuvedeno
    přijatý+short+fem+sg: přijata
    otevřený+comp+fem+sg+nom: otevřenější
    udělaný+comp+fem+sg+nom: []
    vedoucí+masc+sg+gen: vedoucího
    odpovídající+neg+fem+pl+dat: neodpovídajícím
    přeživší+masc+pl+gen: přeživších
  Possessive adjectives:
    otcův+inan+sg+acc: otcův
    otcův+masc+sg+acc: otcova
    otcův+inan+sg+loc: [otcově, otcovu]
    otcův+masc+pl+nom: otcovi
    otcův+fem+pl+nom: otcovy
    matčin+masc+sg+nom: matčin
    matčin+fem+sg+dat: matčině
    matčin+neut+pl+ins: matčinými
  Indeclinable and colloquial:
    khaki+fem+pl+ins: khaki
    dobrý+masc+sg+nom+coll: dobrej
    dobrý+neut+sg+gen+coll: dobrýho
    dobrý+fem+pl+ins+coll: [dobrýma, dobrejma]
    modrý+fem+pl+ins+dual: modrýma
