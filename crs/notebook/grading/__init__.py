"""Marking a class.

`uploads` lists the files in a folder or a zip, `roster` says whose each is, and `submissions` finds
the grammar in them that answers an exercise. `marking` has `worker` check it in a sandbox. `sheets`
writes the marks and the feedback, and `gradebook` fills in Moodle's or Canvas's own sheet.
"""
