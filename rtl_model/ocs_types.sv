// Types that the blocks of ocs_chip share. A module names each in full, since Yosys has no
// `import`, and imports it by name as well, since Icarus 11 cannot find it otherwise.
// verilator lint_off TIMESCALEMOD
package ocs_types;
`ifdef YOSYS `elsif verilator `else
  timeunit 1s;
  timeprecision 1s;
`endif

  // One access of the host.
  typedef struct packed {
    logic       is_read;
    logic       is_data;  // D/C#
    logic [7:0] value;
  } ocs_word_t;

  // A command's first six parameters, lettered as in the command tables.
  typedef struct packed {
    logic [7:0] f;
    logic [7:0] e;
    logic [7:0] d;
    logic [7:0] c;
    logic [7:0] b;
    logic [7:0] a;
  } ocs_args_t;

  // The registers that commands set. One that a chip lacks stays 0.
  typedef struct packed {
    logic [6:0]   column_start;
    logic [6:0]   column_end;
    logic [6:0]   row_start;
    logic [6:0]   row_end;
    logic [1:0]   address_mode;  // 0 horizontal, 1 vertical, 2 and 3 page
    logic         locked;

    logic         column_remap;
    logic         nibble_remap;
    logic         com_remap;
    logic         com_split;
    logic         com_swap;
    logic         dual_com;
    logic [6:0]   start_line;
    logic [6:0]   offset;
    logic [6:0]   mux;
    logic         partial;
    logic [6:0]   partial_start;
    logic [6:0]   partial_end;
    logic         zoom;

    logic         display_on;
    logic         entire_on;
    logic         entire_off;
    logic         inverse;

    logic [7:0]   contrast;
    logic [1:0]   current_range;
    logic [3:0]   master_current;
    logic [3:0]   phase1;
    logic [3:0]   phase2;
    logic [7:0]   row_period;
    logic [3:0]   divider;
    logic [3:0]   oscillator;

    logic [3:0]   second_precharge;
    logic         second_precharge_on;
    logic [7:0]   precharge_voltage;
    logic [5:0]   compensation;
    logic [2:0]   compensation_level;
    logic [7:0]   vcomh;
    logic         internal_vcomh;
    logic [3:0]   vsl;
    logic         vdd_regulator;
    logic         converter;
    logic [1:0]   converter_bias;
    logic [1:0]   pump_voltage;
    logic [1:0]   iref;
    logic [4:0]   low_gray;
    logic [1:0]   enhancement;
    logic [3:0]   gpio;

    logic         graphics_fill;
    logic         graphics_wrap;
    logic         graphics_invert;

    logic         scroll_on;
    logic         scroll_left;
    logic [6:0]   scroll_row_start;
    logic [6:0]   scroll_row_end;
    logic [6:0]   scroll_column_start;
    logic [6:0]   scroll_column_end;
    logic [2:0]   scroll_interval;
    logic [5:0]   scroll_step;
    logic [6:0]   scroll_rows;
    logic [5:0]   scroll_vertical;
    logic [5:0]   scroll_fixed_rows;
    logic [6:0]   scroll_area_rows;
    logic [1:0]   fade_mode;
    logic [3:0]   fade_interval;

    logic [119:0] gray;  // pulse widths in DCLKs, GS1 in the low byte
  } ocs_regs_t;

  // What sets a chip apart, outside its command table.
  typedef struct packed {
    logic [8:0] segs;
    logic [7:0] coms;
    logic [7:0] last_column;       // the last addresses that are in RAM
    logic [6:0] last_row;
    logic [7:0] column_mask;       // the widths of the pointer's counters
    logic [6:0] row_mask;
    logic       column_stops;      // outside RAM, and never returns by itself
    logic       wide;              // a column is two bytes
    logic       paged;             // one bit a pixel, in pages of 8 rows
    logic       gated;             // parameters are data, so RAM is behind 5Ch and 5Dh
    logic       mirrors_all_coms;  // COM re-map ignores the MUX window
    logic       rows_run_out;      // a row counter past the MUX code counts on to the last COM
    logic       has_fr;
    logic       status_bit3;
    logic       has_bs2;           // without it, BS1 chooses between parallel and SPI
    logic       has_spi3;
    logic       has_i2c;
    logic       answers_i2c;       // a read gets an answer...
    logic       reads_i2c;         // ...which is status or RAM, as on a parallel bus
    logic       sda_out_is_d1;     // rather than D2
  } ocs_traits_t;

  // What a chip's own formulas make of its registers.
  typedef struct packed {
    logic [10:0] dclk_clocks;    // D
    logic [8:0]  row_dclks;      // K
    logic [16:0] current;        // before fading, in 65536ths of full scale
    logic [8:0]  scroll_frames;  // per step
  } ocs_drive_t;

  // A rotation of part of RAM by `pins` SEGs. Left is towards SEG0.
  typedef struct packed {
    logic [6:0] first_row;
    logic [6:0] last_row;
    logic [6:0] first_seg;
    logic [6:0] last_seg;
    logic [6:0] pins;
    logic       left;
  } ocs_rotation_t;

endpackage
