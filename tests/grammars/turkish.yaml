# Turkish forms that must hold in both directions. Model-labelled.
Config:
  crs:
    Morphology: turkish
Tests:
  Case:
    ev+sg+nom: ev
    ev+sg+acc: evi
    ev+sg+dat: eve
    ev+sg+loc: evde
    ev+sg+abl: evden
    ev+sg+gen: evin
    ev+sg+ins: evle
    ev+pl+nom: evler
    ev+pl+acc: evleri
    ev+pl+dat: evlere
    ev+pl+loc: evlerde
    ev+pl+abl: evlerden
    ev+pl+gen: evlerin
    ev+pl+ins: evlerle
    oda+sg+nom: oda
    oda+sg+acc: odayı
    oda+sg+dat: odaya
    oda+sg+loc: odada
    oda+sg+abl: odadan
    oda+sg+gen: odanın
    oda+sg+ins: odayla
    kitap+sg+nom: kitap
    kitap+sg+acc: kitabı
    kitap+sg+dat: kitaba
    kitap+sg+loc: kitapta
    kitap+sg+abl: kitaptan
    kitap+sg+gen: kitabın
    kitap+sg+ins: kitapla
  Possessor:
    göz+sg+poss.p1+poss.sg+nom: gözüm
    göz+sg+poss.p2+poss.sg+nom: gözün
    göz+sg+poss.p3+poss.sg+nom: gözü
    göz+sg+poss.p1+poss.pl+nom: gözümüz
    göz+sg+poss.p2+poss.pl+nom: gözünüz
    göz+sg+poss.p3+poss.pl+nom: gözleri
    kutu+sg+poss.p1+poss.sg+nom: kutum
    kutu+sg+poss.p2+poss.sg+nom: kutun
    kutu+sg+poss.p3+poss.sg+nom: kutusu
    kutu+sg+poss.p1+poss.pl+nom: kutumuz
    kutu+sg+poss.p2+poss.pl+nom: kutunuz
    kutu+sg+poss.p3+poss.pl+nom: kutuları
    kitap+pl+poss.p1+poss.sg+nom: kitaplarım
    kitap+pl+poss.p2+poss.sg+nom: kitapların
    kitap+pl+poss.p3+poss.sg+nom: kitapları
    kitap+pl+poss.p1+poss.pl+nom: kitaplarımız
    kitap+pl+poss.p2+poss.pl+nom: kitaplarınız
    kitap+pl+poss.p3+poss.pl+nom: kitapları
  Possessor and case:
    araba+sg+poss.p3+poss.sg+nom: arabası
    araba+sg+poss.p3+poss.sg+acc: arabasını
    araba+sg+poss.p3+poss.sg+dat: arabasına
    araba+sg+poss.p3+poss.sg+loc: arabasında
    araba+sg+poss.p3+poss.sg+abl: arabasından
    araba+sg+poss.p3+poss.sg+gen: arabasının
    araba+sg+poss.p3+poss.sg+ins: arabasıyla
    ev+pl+poss.p2+poss.pl+loc: evlerinizde
    kitap+sg+poss.p1+poss.sg+dat: kitabıma
    ev+sg+poss.p3+poss.pl+abl: evlerinden
  Harmony:
    kız+sg+acc: kızı
    okul+sg+acc: okulu
    okul+pl+acc: okulları
    köy+sg+gen: köyün
    köy+pl+gen: köylerin
    otobüs+sg+loc: otobüste
    kalem+sg+dat: kaleme
    saat+pl+nom: [saatler, ~saatlar]
    saat+sg+loc: saatte
    rol+sg+acc: rolü
    kabul+sg+dat: kabule
    kalp+sg+poss.p1+poss.sg+nom: kalbim
    kalp+sg+abl: kalpten
  Softening:
    çocuk+sg+acc: çocuğu
    ağaç+sg+dat: ağaca
    ağaç+sg+loc: ağaçta
    kanat+sg+acc: kanadı
    renk+sg+acc: rengi
    top+sg+acc: topu
    sepet+sg+acc: sepeti
    hukuk+sg+acc: hukuku
  Other changes of the stem:
    burun+sg+acc: burnu
    burun+sg+loc: burunda
    şehir+sg+dat: şehre
    oğul+sg+poss.p1+poss.sg+nom: oğlum
    kayıp+sg+acc: kaybı
    hak+sg+acc: hakkı
    su+sg+gen: suyun
    su+sg+poss.p3+poss.sg+nom: suyu
    su+pl+nom: sular
