Config:
  crs:
    Morphology: czech
Tests:
  Masculine animate:
    pán+noun+sg+dat: [pánovi, pánu]
    pán+noun+sg+voc: pane
    pán+noun+pl+nom: [páni, pánové]
    kluk+noun+sg+voc: kluku
    kluk+noun+pl+nom: kluci
    kluk+noun+pl+loc: klucích
    bratr+noun+sg+voc: bratře
    doktor+noun+sg+voc: doktore
    doktor+noun+pl+nom: doktoři
    hoch+noun+pl+nom: hoši
    biolog+noun+pl+nom: biologové
    generál+noun+pl+nom: generálové
    šakal+noun+pl+nom: [šakali, šakalové]
    demokrat+noun+pl+nom: [demokraté, demokrati]
    svědek+noun+sg+gen: svědka
    svědek+noun+pl+nom: [svědci, svědkové]
    šnek+noun+sg+gen: šneka
    pes+noun+sg+gen: psa
    občan+noun+pl+nom: občané
    občan+noun+pl+nom+coll: občani
    muž+noun+sg+dat: [muži, mužovi]
    otec+noun+sg+voc: otče
    otec+noun+pl+nom: otcové
    učitel+noun+pl+nom: učitelé
    vězeň+noun+sg+gen: vězně
    vězeň+noun+sg+dat: [vězni, vězňovi]
    hlemýžď+noun+pl+nom: hlemýždi
    předseda+noun+pl+nom: předsedové
    kolega+noun+pl+loc: kolezích
    turista+noun+pl+nom: turisté
    paňáca+noun+sg+gen: paňáci
    soudce+noun+sg+voc: soudce
  Masculine inanimate:
    hrad+noun+sg+loc: [hradě, hradu]
    program+noun+sg+loc: programu
    rok+noun+sg+loc: [roce, roku]
    les+noun+sg+gen: lesa
    les+noun+pl+loc: lesích
    domek+noun+sg+gen: domku
    domek+noun+pl+loc: domcích
    doplněk+noun+sg+gen: doplňku
    oblek+noun+sg+gen: obleku
    pojem+noun+sg+gen: pojmu
    leden+noun+sg+gen: ledna
    stůl+noun+sg+ins: stolem
    sníh+noun+sg+gen: sněhu
    líh+noun+sg+gen: lihu
    kámen+noun+sg+gen: [kamene, kamenu]
    konec+noun+sg+gen: konce
    oheň+noun+sg+ins: ohněm
    oheň+noun+pl+gen: ohňů
    nůž+noun+pl+nom: nože
    déšť+noun+sg+gen: deště
    šaty+noun+pl+loc: šatech
    šaty+noun+sg+nom: []
  Feminine:
    žena+noun+sg+dat: ženě
    škola+noun+sg+dat: škole
    matka+noun+sg+dat: matce
    sestra+noun+sg+loc: sestře
    kniha+noun+sg+loc: knize
    střecha+noun+sg+loc: střeše
    matka+noun+pl+gen: matek
    loďka+noun+pl+gen: loděk
    hra+noun+pl+gen: her
    služba+noun+pl+gen: služeb
    bomba+noun+pl+gen: bomb
    vlna+noun+pl+gen: vln
    cesta+noun+pl+gen: cest
    karta+noun+pl+gen: karet
    banka+noun+pl+gen: bank
    smlouva+noun+pl+gen: smluv
    míra+noun+pl+gen: měr
    síla+noun+sg+ins: [silou, sílou]
    nůžky+noun+pl+gen: nůžek
    růže+noun+pl+gen: růží
    ulice+noun+pl+gen: ulic
    země+noun+sg+dat: zemi
    píseň+noun+sg+gen: písně
    větev+noun+pl+ins: větvemi
    obec+noun+sg+ins: obcí
    klec+noun+sg+gen: klece
    kost+noun+pl+ins: kostmi
    paměť+noun+sg+gen: paměti
    odpověď+noun+pl+ins: odpověďmi
    noc+noun+pl+dat: nocím
    loď+noun+sg+gen: [lodi, lodě]
    sůl+noun+sg+gen: soli
    čest+noun+sg+ins: ctí
  Neuter:
    město+noun+sg+loc: [městě, městu]
    okno+noun+pl+gen: oken
    jablko+noun+sg+loc: jablku
    jablko+noun+pl+gen: jablek
    středisko+noun+pl+loc: střediscích
    vojsko+noun+pl+gen: vojsk
    jaro+noun+sg+loc: [jaře, jaru]
    jméno+noun+pl+gen: jmen
    záda+noun+pl+gen: zad
    moře+noun+pl+gen: moří
    letiště+noun+pl+gen: letišť
    kuře+noun+pl+nom: kuřata
    kotě+noun+sg+gen: kotěte
    kotě+noun+pl+nom: koťata
    hříbě+noun+pl+gen: hříbat
    stavení+noun+pl+ins: staveními
    stavení+noun+vnoun+sg+ins: []
    dělání+noun+vnoun+sg+ins: děláním
  Foreign:
    cyklus+noun+sg+gen: cyklu
    realismus+noun+sg+acc: realismus
    kosmos+noun+sg+loc: kosmu
    génius+noun+pl+acc: génie
    idea+noun+sg+dat: ideji
    centrum+noun+pl+gen: center
    muzeum+noun+pl+gen: muzeí
    studium+noun+pl+ins: studii
    rádio+noun+pl+loc: rádiích
    téma+noun+sg+gen: tématu
    taxi+noun+pl+ins: taxi
    whisky+noun+fem+sg+gen: whisky
  Adjectival:
    vrátný+noun+sg+gen: vrátného
    hostinský+noun+pl+nom: hostinští
    dovolená+noun+sg+loc: dovolené
    vstupné+noun+sg+ins: vstupným
    průvodčí+noun+masc+sg+dat: průvodčímu
    průvodčí+noun+fem+sg+dat: průvodčí
    paní+noun+pl+ins: paními
  Irregular:
    člověk+noun+sg+voc: člověče
    člověk+noun+pl+gen: lidí
    lidé+noun+pl+ins: lidmi
    dítě+noun+neut+sg+gen: dítěte
    dítě+noun+fem+pl+dat: dětem
    oko+noun+fem+pl+ins: očima
    oko+noun+neut+pl+ins: oky
    ucho+noun+fem+pl+nom: uši
    ruka+noun+pl+nom: ruce
    ruka+noun+pl+gen: rukou
    den+noun+sg+gen: dne
    týden+noun+pl+gen: týdnů
    rok+noun+neut+pl+gen: let
    rok+noun+inan+pl+gen: roků
    přítel+noun+pl+gen: přátel
    nepřítel+noun+pl+nom: nepřátelé
    kůň+noun+sg+gen: koně
    kněz+noun+pl+nom: kněží
    peníze+noun+pl+gen: peněz
    práce+noun+pl+dat: pracím
    bůh+noun+sg+voc: bože
  Names:
    Praha+noun+sg+loc: Praze
    Praha+noun+pl+nom: []
    Brno+noun+sg+loc: [Brně, Brnu]
    Plzeň+noun+sg+gen: Plzně
    Londýn+noun+sg+gen: Londýna
    Čechy+noun+pl+loc: Čechách
    Pardubice+noun+pl+gen: Pardubic
    Karel+noun+sg+dat: [Karlovi, Karlu]
    Zdeněk+noun+sg+voc: Zdeňku
    Táňa+noun+sg+gen: Táni
    Táňa+noun+sg+dat: Táně
    Novák+noun+pl+nom: Novákové
    Nováková+noun+sg+acc: Novákovou
    Jiří+noun+sg+gen: Jiřího
    Harry+noun+sg+dat: Harrymu
    Čech+noun+pl+nom: [Češi, Čechové]
