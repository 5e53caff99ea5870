Config:
  crs:
    Morphology: czech
Tests:
  Class I:
    nést+verb+pres+p1+sg: nesu
    nést+verb+fut+p3+pl: ponesou
    nést+verb+neg+fut+p1+sg: neponesu
    přinést+verb+fut+p1+sg: []
    nést+verb+inf: nést
    nést+verb+inf+arch: nésti
    nést+verb+conv+pres+masc+sg: nesa
    přinést+verb+conv+past+fem+sg: přinesši
    uvést+verb+imp+p2+sg: uveď
    uvést+verb+pass+neut+sg: uvedeno
    plést+verb+past+fem+sg: pletla
    krást+verb+pres+p3+sg: krade
    třást+verb+pres+p1+sg: třesu
    třást+verb+past+masc+sg: třásl
    mást+verb+pres+p1+sg: matu
    vyrůst+verb+past+masc+pl: vyrostli
    přečíst+verb+imp+p2+pl: přečtěte
    přečíst+verb+past+masc+sg: přečetl
    vybrat+verb+pres+p1+sg: vyberu
    brát+verb+past+masc+sg: bral
    pozvat+verb+imp+p2+sg: pozvi
    lhát+verb+pres+p3+sg: lže
    sehnat+verb+imp+p2+sg: sežeň
    poslat+verb+imp+p2+pl: pošlete
    mazat+verb+pres+p3+pl: mažou
    ukázat+verb+imp+p2+sg: ukaž
    psát+verb+pres+p1+sg: [píšu, píši]
    napsat+verb+imp+p2+pl: napište
    kopat+verb+pres+p1+sg: [kopu, kopám]
    chápat+verb+pres+p1+sg: chápu
    chápat+verb+imp+p2+sg: chápej
    péci+verb+inf: [péci, péct]
    péci+verb+pres+p1+sg: peču
    péci+verb+pres+p1+sg+arch: peku
    tlouci+verb+past+masc+sg: tloukl
    umřít+verb+past+fem+sg: umřela
    umřít+verb+pass+masc+sg: []
    zavřít+verb+pass+neut+sg: zavřeno
    mlít+verb+imp+p2+sg: mel
  Class II:
    tisknout+verb+past+masc+sg: tiskl
    tisknout+verb+past+masc+sg+coll: tisknul
    tisknout+verb+pass+masc+sg: [tištěn, tisknut]
    dosáhnout+verb+pass+neut+sg: [dosaženo, dosáhnuto]
    rozhodnout+verb+pass+neut+sg: rozhodnuto
    minout+verb+past+masc+sg: minul
    minout+verb+imp+p2+sg: miň
    shrnout+verb+imp+p2+pl: shrňte
    usnout+verb+past+fem+sg: usnula
    zapomenout+verb+past+fem+sg: [zapomněla, zapomenula]
    začít+verb+past+masc+sg: začal
    začít+verb+imp+p1+pl: začněme
    přijmout+verb+past+masc+sg: přijal
    sejmout+verb+past+masc+sg: [sejmul, sňal]
    obejmout+verb+past+fem+sg: [obejmula, objala]
    zůstat+verb+imp+p2+sg: zůstaň
    přistát+verb+past+neut+sg: přistálo
  Class III:
    krýt+verb+pres+p1+sg: [kryji, kryju]
    krýt+verb+pass+fem+sg: kryta
    použít+verb+pass+neut+sg: použito
    plout+verb+fut+p3+sg: popluje
    hrát+verb+past+masc+sg: hrál
    přát+verb+pres+p3+sg: přeje
    smát+verb+pres+p3+sg: směje
    přispět+verb+pres+p3+pl: přispějí
    kupovat+verb+pres+p1+sg: [kupuji, kupuju]
    kupovat+verb+pres+p3+pl: kupují
    kupovat+verb+pres+p3+pl+coll: kupujou
    kupovat+verb+conv+pres+fem+sg: kupujíc
  Class IV:
    prosit+verb+pres+p3+pl: prosí
    prosit+verb+conv+pres+masc+sg: prose
    trpět+verb+conv+pres+masc+sg: trpě
    trpět+verb+imp+p2+sg: trp
    slyšet+verb+past+masc+sg: slyšel
    sázet+verb+pres+p3+pl: [sázejí, sází]
    umět+verb+pres+p3+pl: [umějí, umí]
    sázet+verb+imp+p2+sg: sázej
    bydlet+verb+pres+p3+pl: [bydlí, bydlejí]
    souviset+verb+pres+p3+pl: [souvisí, souvisejí]
    spát+verb+imp+p2+pl: spěte
    znít+verb+past+masc+sg: zněl
    běžet+verb+fut+p1+sg: poběžím
    muset+verb+imp+p2+sg: []
  Class V:
    dělat+verb+pres+p3+pl: dělají
    dělat+verb+neg+imp+p2+sg: nedělej
    dělat+verb+pass+masc+pl: děláni
    dát+verb+past+masc+sg: dal
    zdát+verb+past+neut+sg: zdálo
    nechat+verb+imp+p2+pl: [nechte, nechejte]
    znát+verb+imp+p2+sg: znej
    chovat+verb+pres+p1+sg: chovám
  The imperative follows from the stem:
    vrátit+verb+imp+p2+sg: vrať
    koupit+verb+imp+p2+pl: kupte
    chválit+verb+imp+p2+sg: chval
    zvýšit+verb+imp+p2+sg: zvyš
    mlčet+verb+imp+p2+sg: mlč
    potvrdit+verb+imp+p2+sg: potvrď
    kreslit+verb+imp+p2+pl: kreslete
    zjistit+verb+imp+p2+pl: zjistěte
    pustit+verb+imp+p2+sg: pusť
    poučit+verb+imp+p2+sg: pouč
  Consonants change in the passive:
    platit+verb+pass+masc+sg: placen
    soudit+verb+pass+masc+sg: souzen
    prosit+verb+pass+masc+sg: prošen
    ohrozit+verb+pass+masc+sg: ohrožen
    čistit+verb+pass+masc+sg: čištěn
    zpozdit+verb+pass+masc+sg: zpožděn
    koupit+verb+pass+masc+sg: koupen
    zlomit+verb+pass+masc+sg: zlomen
    změnit+verb+pass+masc+sg: změněn
    omezit+verb+pass+masc+sg: omezen
    umístit+verb+pass+masc+sg: umístěn
    vymyslet+verb+pass+masc+sg: vymyšlen
  Aspect chooses the transgressive:
    dělat+verb+conv+pres+masc+sg: dělaje
    dělat+verb+conv+past+masc+sg: []
    udělat+verb+conv+past+fem+pl: udělavše
    udělat+verb+conv+pres+masc+sg: []
    informovat+verb+conv+pres+masc+sg: informuje
    informovat+verb+conv+past+masc+sg: informovav
  Irregular verbs:
    být+verb+pres+p1+sg: jsem
    být+verb+neg+pres+p3+sg: není
    být+verb+neg+pres+p3+pl: nejsou
    být+verb+neg+fut+p1+sg: nebudu
    být+verb+cond+p1+pl: bychom
    být+verb+cond+p1+pl+coll: [bysme, bychme]
    být+verb+neg+cond+p1+sg: []
    být+verb+imp+p2+pl: buďte
    zbýt+verb+pres+p3+sg: [zbude, zbyde]
    mít+verb+neg+pres+p3+pl: nemají
    mít+verb+past+fem+sg: měla
    chtít+verb+pres+p1+sg: chci
    chtít+verb+pres+p3+pl: chtějí
    jít+verb+past+masc+sg: šel
    jít+verb+neg+past+fem+sg: nešla
    jít+verb+fut+p1+sg: půjdu
    jít+verb+imp+p2+pl: [jděte, pojďte]
    přijít+verb+imp+p2+sg: přijď
    najít+verb+imp+p2+sg: najdi
    odejít+verb+past+masc+pl: odešli
    jet+verb+fut+p2+sg: pojedeš
    jet+verb+imp+p2+sg: [jeď, pojeď]
    jíst+verb+pres+p3+pl: jedí
    sníst+verb+imp+p2+sg: sněz
    odpovědět+verb+pres+p3+pl: odpovědí
    vědět+verb+neg+pres+p1+sg: nevím
    vidět+verb+imp+p2+sg: viz
    moci+verb+inf: [moci, moct]
    moci+verb+pres+p1+sg: [mohu, můžu]
    moci+verb+imp+p2+sg: []
    pomoci+verb+imp+p2+pl: pomozte
    říci+verb+inf: [říci, říct]
    říci+verb+pass+neut+sg: řečeno
    převzít+verb+pres+p3+sg: převezme
    stát+verb+pres+p3+sg: [stojí, stane]
    stát+verb+past+masc+sg: [stál, stal]
    bát+verb+imp+p2+sg: boj
    muset+verb+past+fem+sg+arch: musila
    lze+verb+neg+pres+p3+sg: nelze
