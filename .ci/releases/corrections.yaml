# The ways in which the checkout may differ from a release, because the release was wrong.
#
#   kinds  as check.py prints them
#   match  a regular expression for the start of the line that check.py prints
#   most   for each release, how many lemmas, names or examples may differ so; more of them fail
#
# The first item that fits a difference counts it.

# ---- Czech forms

- why: Common Czech has more variants, some with a changed stem (dobrejma, vokno).
  kinds: [variant added, first form changed]
  match: 'czech: \S+ \S*\bcoll\b'
  most: {ecf7876: 11506, e247865: 6}

- why: A cell has a further variant that is in use, or its commonest variant now comes first.
  kinds: [variant added, first form changed]
  match: "czech: "
  most: {ecf7876: 618, e247865: 543}

- why: A form that was no Czech has given way to the right one (Beskydů, nebesech, pookřaje).
  kinds: [form lost]
  match: "czech: "
  most: {ecf7876: 36, e247865: 2}

- why: A verb that takes no object has no passive (existován).
  kinds: [cell lost]
  match: 'czech: \S+ verb,\S*pass,'
  most: {ecf7876: 1135}

- why: Nor has it a passive adjective (doufaný), which still serves after =.
  kinds: [lemma only a model]
  match: 'czech: \S+[nt]ý$'
  most: {ecf7876: 262}

- why: Volnější is the comparative of volný alone, velice has no negation, and žhnul is standard.
  kinds: [cell lost, cell not in the table, request by tags lost]
  match: "czech: (volní|velice|žhnout) "
  most: {ecf7876: 2, e247865: 1}

- why: The clitic -s is read and made on whole classes of words, and is no cell of their tables.
  kinds: [cell not in the table]
  match: 'czech: \S+ \S+,with-jsi$'
  most: {ecf7876: 9}

- why: The same corrections reach a user's table or word that builds on the corrected one.
  kinds: [extension changed]
  match: "czech: ((den|muset|tenhle) as a parent|ends-hle as an exception|\\S+ as a model) "
  most: {ecf7876: 18}

# ---- Czech meanings and tags

- why: An entry says more of itself, in inherent meanings that a request may leave out.
  kinds: [meaning added]
  match: "czech: "
  most: {ecf7876: 6964}

- why: The Prague tag of an abbreviation ends in b, as in PDT-C.
  kinds: [tag changed]
  match: 'czech: \S+ prague 15:8>b in'
  most: {ecf7876: 37, e247865: 469}

- why: Tags show those meanings, follow the treebanks, and pass UD's validator.
  kinds: [tag changed]
  match: "czech: "
  most: {ecf7876: 17028}

# ---- Names that the releases gave different meanings: loading stops, and says how to choose

- why: Turkish's tables hand on underlying forms, and no longer finished words.
  kinds: [extension refused]
  match: 'turkish: \S+ before a rule this rule looks at what a table'
  most: {ecf7876: 11, e247865: 11}

- why: Turkish's back was a whole word and then one letter; V was any string and then a vowel.
  kinds: [extension refused]
  match: "turkish: (back in <S><back>|V undeclared) "
  most: {ecf7876: 2, e247865: 1}

# ---- Turkish

- why: The mark of a front loan never reaches the surface, and back alone is a word and no letter.
  kinds: [extension changed]
  match: 'turkish: (mark-front as a filter|back in <back> \S+ nothing) '
  most: {ecf7876: 1, e247865: 1}

# ---- The manual

- why: A Czech table shows the colloquial instrumental too.
  kinds: [output changed]
  match: '\S+ crs table .* -> .*ma \[coll\]'
  most: {ecf7876: 2}

- why: Traces, reasons and the feedback on exercises are for people, and have become clearer.
  kinds: [output changed, output added]
  match: '\S+ (crs .*--trace|crs why |print\(\w+\.why\(|report )'
  most: {ecf7876: 3, e247865: 2}
