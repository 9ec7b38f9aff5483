ocs_library(ocs_vector
  SOURCES expectation_parser.c expectations.c expected_findings.c files.c header.c player.c
          printer.c statement_parser.c vector.c words.c
  LINK ocs_master)
