ocs_library(ocs_lockstep
  SOURCES compare.c findings.c named_panels.c panel.c panel_text.c pictures.c session.c setup.c
          state.c verdict.c waivers.c watch.c
  LINK ocs_support ocs_image ocs_rtl)
