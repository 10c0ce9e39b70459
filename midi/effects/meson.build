core_sources += files(
  'effects.cpp',
  'gm2.cpp',
  'gs.cpp',
  'gs_insertion.cpp',
  'memory.cpp',
  'plan.cpp',
  'xg.cpp',
  'xg_types.cpp',
)
