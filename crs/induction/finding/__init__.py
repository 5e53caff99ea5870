"""What the rows show: affixes, classes, stems and slots. Start reading at `inflection`."""
