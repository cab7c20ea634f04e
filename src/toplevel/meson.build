library_sources += files(
  'ahead.c',
  'demand.c',
  'early.c',
  'effects.c',
  'history.c',
  'mentions.c',
  'preview.c',
  'replay.c',
  'toplevel.c',
)
