# Finnish forms that must hold in both directions. Model-labelled.
Config:
  crs:
    Morphology: finnish
Tests:
  A whole noun:
    katto+sg+nom: katto
    katto+sg+gen: katon
    katto+sg+par: kattoa
    katto+sg+ess: kattona
    katto+sg+tra: katoksi
    katto+sg+ine: katossa
    katto+sg+ela: katosta
    katto+sg+ill: kattoon
    katto+sg+ade: katolla
    katto+sg+abl: katolta
    katto+sg+all: katolle
    katto+sg+abe: katotta
    katto+pl+nom: katot
    katto+pl+gen: kattojen
    katto+pl+par: kattoja
    katto+pl+ess: kattoina
    katto+pl+tra: katoiksi
    katto+pl+ine: katoissa
    katto+pl+ela: katoista
    katto+pl+ill: kattoihin
    katto+pl+ade: katoilla
    katto+pl+abl: katoilta
    katto+pl+all: katoille
    katto+pl+abe: katoitta
  Harmony:
    talo+sg+ine: [talossa, ~talossä]
    kylä+sg+ine: kylässä
    tyttö+pl+ade: tytöillä
    risti+sg+par: ristiä
    tuoli+sg+ade: tuolilla
    kivi+sg+ela: kivestä
  Gradation:
    kauppa+sg+gen: kaupan
    kukka+sg+gen: [kukan, ~kuan]
    katu+sg+gen: kadun
    leipä+sg+gen: leivän
    jalka+sg+gen: jalan
    ranta+sg+ade: rannalla
    ilta+sg+ade: illalla
    kerta+sg+gen: kerran
    kampa+sg+gen: kamman
    sänky+sg+ine: sängyssä
    luku+sg+gen: luvun
    kyky+pl+ade: kyvyillä
    lehti+sg+gen: lehden
    kortti+sg+gen: kortin
    pankki+sg+ine: pankissa
    joki+pl+ine: joissa
    matka+sg+gen: matkan
    posti+sg+gen: postin
    lasku+sg+gen: laskun
    auto+sg+gen: [auton, ~audon]
    auto+pl+par: autoja
    auto+sg+ill: autoon
  Before the plural i:
    kala+pl+ine: kaloissa
    kala+pl+par: kaloja
    kauppa+pl+ine: kaupoissa
    koira+pl+ine: koirissa
    koira+pl+gen: koirien
    koira+pl+ill: koiriin
    pöytä+pl+ade: pöydillä
    risti+pl+par: ristejä
    risti+pl+gen: ristien
    äiti+pl+all: äideille
    ovi+pl+par: ovia
    maa+pl+ine: maissa
    puu+pl+par: puita
  Other stems:
    ovi+sg+nom: ovi
    ovi+sg+ill: oveen
    kieli+sg+par: kieltä
    kieli+pl+gen: [kielten, kielien]
    käsi+sg+gen: käden
    käsi+sg+par: kättä
    käsi+sg+ill: käteen
    käsi+pl+nom: kädet
    käsi+pl+ine: käsissä
    vuosi+sg+ess: vuotena
    nainen+sg+gen: naisen
    nainen+sg+par: naista
    nainen+pl+par: naisia
    ihminen+pl+ill: ihmisiin
    maa+sg+ill: maahan
    maa+pl+ill: maihin
    maa+pl+gen: [maiden, maitten]
