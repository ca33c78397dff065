"""A lab's shelf of cities in the browser: `python -m spokecity.serve FOLDER`.

Its interface is HTTP. No Python name in this package is public.
"""
