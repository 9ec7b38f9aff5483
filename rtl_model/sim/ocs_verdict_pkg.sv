// A $fatal in one final block skips the others, so it is left to the last of ours.
package ocs_verdict_pkg;
  timeunit 1ps;
  timeprecision 1ps;

  int blocks_left, total_errors;

  // Once for each final block, at time 0.
  task automatic expect_final_block;
    blocks_left = blocks_left + 1;
  endtask

  // At the end of each. Gives the errors of them all to the last, and 0 to the others.
  function automatic int errors_if_last(input int errors);
    blocks_left  = blocks_left - 1;
    total_errors = total_errors + errors;
    return blocks_left == 0 ? total_errors : 0;
  endfunction
endpackage
