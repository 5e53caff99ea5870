# Czech pronouns, numerals, prepositions and conjunctions. Model-labelled.
Config:
  crs:
    Morphology: czech
Tests:
  Personal pronouns:
    já+sg+dat: mně
    já+short+sg+dat: mi
    já+short+sg+acc: mě
    já+sg+acc: [mě, mne]
    já+pl+ins: námi
    my+gen: nás
    ty+sg+ins: tebou
    vy+dat: vám
    se+dat: sobě
    se+short+dat: si
    on+masc+sg+acc: [jeho, jej]
    on+short+neut+sg+dat: mu
    on+fem+sg+acc: ji
    on+fem+sg+acc+after-prep: ni
    on+fem+sg+loc: ní
    on+neut+pl+nom: ona
    on+fem+pl+ins+after-prep: nimi
  Relative pronouns:
    jenž+masc+pl+nom: již
    jenž+fem+sg+nom: jež
    jenž+inan+sg+dat+after-prep: němuž
    jehož+fem+sg+ins+poss.fem+poss.sg: jejíž
    jehož+neut+sg+ins+poss.fem+poss.sg: jejímž
    což+ins: čímž
  Possessive pronouns:
    můj+fem+sg+nom: [má, moje]
    tvůj+masc+pl+nom: [tví, tvoji]
    svůj+fem+sg+ins: [svou, svojí]
    náš+fem+sg+acc: naši
    váš+fem+sg+ins: vaší
    můj+neut+sg+gen+poss.pl: našeho
    jeho+fem+pl+dat: jeho
    jeho+fem+pl+dat+poss.fem+poss.sg: jejím
    jeho+fem+pl+dat+poss.pl: jejich
  Demonstratives:
    ten+masc+pl+nom: ti
    onen+fem+pl+gen: oněch
    tento+neut+sg+ins: tímto
    tenhle+fem+sg+acc: tuhle
    tenhleten+neut+sg+gen: tohohletoho
    tentýž+fem+sg+acc: tutéž
    takovýto+masc+pl+nom: takovíto
  Series:
    kdo+ins: kým
    nikdo+dat: nikomu
    něco+loc: něčem
    nic+gen: ničeho
    kdokoli+gen: [kohokoli, kohokoliv]
    cosi+dat: čemusi
    leccos+gen: lecčehos
    který+masc+pl+nom: kteří
    jakýsi+masc+pl+nom: jacísi
    něčí+neut+sg+gen: něčího
  Všechen and sám:
    všechen+masc+pl+nom: všichni
    všechen+neut+sg+nom: [všechno, vše]
    všechen+fem+sg+ins: vší
    samý+short+masc+pl+nom: sami
    sám+inan+pl+nom: samy
  Contractions:
    se+short+acc+with-jsi: ses
    se+short+dat+with-jsi: sis
    co+acc+with-prep: [nač, oč, zač, več]
    on+masc+sg+gen+with-prep: doň
    že+with-jsi: žes
  Numerals:
    jeden+inan+sg+acc: jeden
    jeden+masc+sg+acc: jednoho
    jeden+fem+sg+nom: jedna
    dva+neut+nom: dvě
    oba+masc+ins: oběma
    tři+gen: [tří, třech]
    čtyři+ins: čtyřmi
    pět+loc: pěti
    devět+gen: devíti
    deset+gen: [deseti, desíti]
    pětadvacet+ins: pětadvaceti
    sto+pl+gen: set
    několik+dat: několika
    mnoho+ins: mnoha
    druhý+masc+pl+nom: druzí
    třetí+masc+sg+gen: třetího
    dvojí+short+fem+pl+nom: dvoje
  Prepositions:
    v+loc+vocalised: ve
    k+dat+vocalised: [ke, ku]
    pod+ins: pod
    do+acc: []
  Conditional conjunctions:
    aby+p1+sg: abych
    aby+p2+pl: abyste
    kdyby+p1+pl: kdybychom
    kdyby+p1+pl+coll: kdybysme
