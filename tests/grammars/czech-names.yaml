Config:
  crs:
    Morphology: czech
Tests:
  Men:
    Daniel+given+sg+voc: Danieli
    Daniel+given+sg+gen: Daniela
    Marcel+sg+voc: Marceli
    Pavel+given+sg+voc: Pavle
    Luděk+sg+gen: Luďka
    Petr+given+sg+voc: Petře
    Mohr+sg+voc: Mohre
    Horváth+sg+voc: Horváthe
    Marc+sg+voc: Marcu
    Nečas+sg+gen: Nečase
    Hus+sg+gen: Husa
    Švec+sg+gen: [Ševce, Švece]
    Kadlec+sg+gen: Kadlece
    Moravec+sg+voc: [Moravče, Moravci]
    Baťa+sg+gen: Bati
    García+sg+gen: Garcíi
    Maťo+pl+acc: Matě
    Szabó+sg+gen: Szabóa
    Purkyně+sg+dat: Purkyňovi
    Shakespeare+sg+gen: Shakespeara
    Mike+sg+voc: Miku
    Pierre+sg+voc: Pierre
    George+sg+voc: Georgi
    Kennedy+sg+gen: Kennedyho
    Sokrates+sg+gen: Sokrata
    Tolstoj+sg+gen: Tolstého
    Kowalski+sg+dat: Kowalskému
    Gorkij+sg+ins: Gorkým
    Janů+masc+sg+dat: Janů
    Jan+pl+gen: Janů
  Women:
    Monika+pl+gen: Monik
    Andrea+sg+gen: [Andrey, Andreje]
    Olivia+sg+dat: Olivii
    Mia+sg+dat: Mie
    Samantha+sg+dat: Samanthě
    Dagmar+sg+dat: Dagmar
    Havlová+sg+dat: Havlové
    Kowalska+sg+gen: Kowalské
    Krupskaja+sg+acc: Krupskou
    Krejčí+fem+sg+dat: Krejčí
    Novák+fem+sg+dat: []
  Places:
    Příbor+sg+loc: [Příboře, Příboru]
    Jaroměř+sg+loc: Jaroměři
    Chrudim+sg+gen: Chrudimi
    Litovel+sg+loc: Litovli
    Slaný+sg+acc: Slaný
    Nikaragua+sg+loc: Nikaragui
    Senica+sg+gen: Senice
    Neratovice+pl+loc: Neratovicích
    Neratovice+sg+loc: []
    Krkonoše+pl+gen: Krkonoš
    Karpaty+pl+gen: Karpat
    Uhry+pl+gen: Uher
    Roztoky+pl+loc: Roztokách
    Lázně+pl+loc: Lázních
