# Arabic stems that must hold in both directions. Model-labelled.
Config:
  crs:
    Morphology: arabic
Tests:
  Perfective active:
    jls+I+perf+act: jalas
    jls+II+perf+act: jallas
    jls+III+perf+act: jaalas
    jls+IV+perf+act: ʔajlas
    jls+V+perf+act: tajallas
    jls+VI+perf+act: tajaalas
    jls+VII+perf+act: njalas
    jls+VIII+perf+act: jtalas
    jls+IX+perf+act: jlasas
    jls+X+perf+act: stajlas
  Perfective passive:
    jls+I+perf+pass: julis
    jls+II+perf+pass: jullis
    jls+III+perf+pass: juulis
    jls+IV+perf+pass: ʔujlis
    jls+V+perf+pass: tujullis
    jls+VI+perf+pass: tujuulis
    jls+VII+perf+pass: njulis
    jls+VIII+perf+pass: jtulis
    jls+IX+perf+pass: []
    jls+X+perf+pass: stujlis
  Imperfective active:
    jls+I+impf+act: ajlis
    jls+II+impf+act: ujallis
    jls+III+impf+act: ujaalis
    jls+IV+impf+act: uʔajlis
    jls+V+impf+act: atajallas
    jls+VI+impf+act: atajaalas
    jls+VII+impf+act: anjalis
    jls+VIII+impf+act: ajtalis
    jls+IX+impf+act: ajlasis
    jls+X+impf+act: astajlis
  Imperfective passive:
    jls+I+impf+pass: ujlas
    jls+II+impf+pass: ujallas
    jls+III+impf+pass: ujaalas
    jls+IV+impf+pass: uʔajlas
    jls+V+impf+pass: utajallas
    jls+VI+impf+pass: utajaalas
    jls+VII+impf+pass: unjalas
    jls+VIII+impf+pass: ujtalas
    jls+IX+impf+pass: []
    jls+X+impf+pass: ustajlas
  The vowels of form I:
    ktb+I+perf+act: katab
    ktb+I+impf+act: [aktub, ~aktib]
    ktb+I+impf+pass: uktab
    ktb+II+impf+act: ukattib
    ftḥ+I+impf+act: aftaḥ
    šrb+I+perf+act: šarib
    šrb+I+impf+act: ašrab
    šrb+I+perf+pass: šurib
    kbr+I+perf+act: kabur
    kbr+I+impf+act: akbur
    ʕml+X+perf+act: staʕmal
  The t of form VIII:
    jmʕ+VIII+perf+act: jtamaʕ
    ṣbr+VIII+perf+act: [ṣṭabar, ~ṣtabar]
    ḍrb+VIII+impf+act: aḍṭarib
    zrʕ+VIII+perf+act: zdaraʕ
    ḏkr+VIII+perf+act: ddakar
    ṣbr+V+perf+act: taṣabbar
