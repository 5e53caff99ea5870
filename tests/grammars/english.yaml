# English forms that must hold in both directions. Model-labelled.
Config:
  crs:
    Morphology: english
Tests:
  No change:
    cat+sg: cat
    cat+pl: cats
    walk+inf: walk
    walk+pres+p3+sg: walks
    walk+past: walked
    walk+part+pres: walking
    walk+part+past: walked
    tall+comp: taller
    tall+sup: tallest
  Doubling:
    stop+past: [stopped, ~stoped]
    hop+part+pres: hopping
    big+comp: bigger
    yap+past: yapped
    quit+part+pres: quitting
    admit+past: admitted
    admit+pres+p3+sg: admits
    equip+past: equipped
    begin+part+pres: beginning
    visit+past: [visited, ~visitted]
    open+part+pres: opening
    rain+past: rained
    fix+past: fixed
    snow+past: snowed
    new+comp: newer
    panic+past: panicked
  E-deletion:
    hope+past: [hoped, ~hopeed]
    hope+part+pres: hoping
    argue+part+pres: arguing
    agree+past: agreed
    see+part+pres: seeing
    dye+part+pres: dyeing
    die+part+pres: dying
    die+past: died
    large+sup: largest
    free+comp: freer
  Y-replacement:
    try+pres+p3+sg: [tries, ~trys]
    try+past: tried
    try+part+pres: trying
    city+pl: cities
    happy+comp: happier
    play+past: played
    boy+pl: boys
    ski+pl: skis
  E-insertion:
    fox+pl: [foxes, ~foxs]
    watch+pres+p3+sg: watches
    dish+pl: dishes
    bus+pl: buses
    buzz+pres+p3+sg: buzzes
    horse+pl: horses
  Exceptions:
    hero+pl: heroes
    photo+pl: photos
    leaf+pl: leaves
    knife+sg: knife
    knife+pl: knives
    roof+pl: roofs
    child+pl: children
    go+pres+p3+sg: goes
    go+past: went
    write+part+past: written
    write+part+pres: writing
    good+sup: best
  Word formation:
    undo+past: [undid, ~undoed]
    rerun+part+pres: rerunning
    reenter+past: reentered
    unlucky+sup: unluckiest
    stopper+pl: stoppers
    forgettable+adj: forgettable
    changeable+adj: changeable
    usable+adj: usable
    deniable+adj: deniable
    beautiful+adj: beautiful
    dryness+sg: dryness
    simply+adv: simply
    fully+adv: fully
    legality+pl: legalities
    hospitalize+part+pres: hospitalizing
