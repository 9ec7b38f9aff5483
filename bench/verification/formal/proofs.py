"""The proofs: their files, what each leaves free, and the faults that must break them."""

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    breaks: str  # a property's label
    module: str
    edit: str  # text that the module has once, with one expression in it as «right→wrong»

    def edit_parts(self) -> list[str]:
        return re.split("[«→»]", self.edit)


@dataclass(frozen=True)
class Proof:
    name: str
    files: tuple[str, ...]  # in rtl_model
    depth: int  # the k of the induction
    faults: tuple[Fault, ...]
    # These are cut out, and what they drove takes any value in every step.
    free_modules: tuple[str, ...]
    free_wires: tuple[str, ...] = ()

    @property
    def top(self) -> str:
        return f"ocs_prove_{self.name}"


NEVER_READ = ("ocs_gddram", "ocs_scanout", "ocs_probe")
DISPLAY = (*NEVER_READ, "ocs_timing", "ocs_scroll", "ocs_fade")


def bus(name: str, files: list[str], *faults: Fault) -> Proof:
    return Proof(name, ("ocs_board.sva", "bus/ocs_host_interface.sva", *files), 3, faults,
                 (*DISPLAY, "ocs_decoder", "ocs_pointer", "ocs_ram_port"), ("u_host.display_on_i",))


def core(name: str, *faults: Fault) -> Proof:
    files = ("ocs_board.sva", "chips/ocs_tables.sva", "core/ocs_word_rig.sva")
    return Proof(name, (*files, f"core/ocs_{name}.sva"), 1, faults,
                 (*DISPLAY, "ocs_host_interface"))


PROOFS = (
    bus("spi", ["bus/ocs_bus_spi.sva"],
        Fault("gives_the_words_sent", "ocs_bus_spi", "selected = «rst_ni && !cs_ni→rst_ni»;"),
        Fault("gives_the_words_sent", "ocs_bus_spi", "«shift_q[7]→shift_q[6]» : dc_i"),
        Fault("holds_each_word", "ocs_host_interface", "is_spi ? «spi_word→spi_word ^ dc_i» :"),
        Fault("drives_only_when_due", "ocs_host_interface",
              ".is_8080_i   («is_8080→is_8080 || is_spi»)")),
    bus("parallel", ["bus/ocs_bus_parallel.sva"],
        Fault("gives_the_words_sent", "ocs_bus_parallel", "else if («in_access→1'b1»)"),
        Fault("gives_the_words_sent", "ocs_bus_parallel", "access = «!cs_ni→1'b1» &&"),
        Fault("holds_each_word", "ocs_bus_parallel", "has_word_q && «!in_access→1'b1»;"),
        Fault("drives_only_when_due", "ocs_bus_parallel", "drive_o = «in_access→access» &&")),
    bus("i2c", ["bus/ocs_bus_i2c.sva"],
        Fault("gives_the_words_sent", "ocs_bus_i2c", "{AddressHigh, «sa0_i→shift_q[0]»}"),
        Fault("holds_each_word", "ocs_host_interface", "is_i2c ? «i2c_word→i2c_word ^ d_i[1]» :"),
        Fault("drives_only_when_due", "ocs_bus_i2c", "ack_q && «busy→1'b1» &&"),
        Fault("drives_only_when_due", "ocs_bus_i2c", "sda_i && «answers_i→1'b1»;")),
    bus("no_bus", [],
        Fault("gives_the_words_sent", "ocs_host_interface", "«bs_q == 3'b100→bs_q[2:1] == 2'b10»"),
        Fault("holds_each_word", "ocs_host_interface", "&& «!bs_q[1]→dc_i» &&"),
        Fault("drives_only_when_due", "ocs_host_interface", "«bs_q == 3'b110→bs_q[2:1] == 2'b11»")),
    core("decoder",
         Fault("acts_at_its_last_parameter", "ocs_table_ssd1325", "has_opcode = «is_0323→1'b1»;"),
         Fault("gets_its_parameters", "ocs_decoder", "args_q <= «args_o→args_q»;"),
         Fault("only_pixels_reach_ram", "ocs_decoder", "is_pixels = «word_i.is_data→1'b1» &&"),
         Fault("only_commands_set_registers", "ocs_tables", "«execute_i→1'b1» && is_1106"),
         Fault("lock_keeps_ram", "ocs_decoder", "«!locked_i→1'b1»;"),
         Fault("lock_keeps_the_state", "ocs_decoder", "«LockOpcode→8'hAF»);"),
         Fault("only_fd_moves_the_lock", "ocs_table_ssd1327",
               "locked <= «args_i.a[2]→args_i.a[1]»"),
         Fault("ssd1322_writes_only_after_5c", "ocs_decoder",
               "«gate_o == GateWrite→gate_o != GateClosed»")),
    core("pointer",
         Fault("stays_in_its_window", "ocs_pointer", "8'(«regs_i.column_end→regs_i.row_end»)"),
         Fault("visits_no_address_twice", "ocs_pointer", "«8'(regs_i.column_start)→column_o» :"),
         Fault("visits_all_before_it_wraps", "ocs_pointer", "(column_o + «8'd1→8'd2»)"),
         Fault("moves_only_when_told", "ocs_pointer", "(read_i && «!modifying_o→1'b1»)"),
         Fault("sh1106_counts_to_132", "ocs_table_sh1106", "last_column = «8'd131→8'd132»")),
    Proof("reset", ("ocs_board.sva", "chips/ocs_tables.sva", "ocs_chip.sva"), 2,
          (Fault("reset_gives_the_reset_state", "ocs_table_ssd1306",
                 "oscillator <= «strap_i→8'd5» == Ssd1309"),
           Fault("reset_gives_the_reset_state", "ocs_pointer",
                 "modify_column_o <= «'0→modify_column_o»;")),
          NEVER_READ),
    Proof("scan", ("ocs_board.sva", "display/ocs_timing.sva"), 1,
          (Fault("rows_count_to_the_last", "ocs_table_ssd1306", "run_out = «is_1306→1'b0»;"),
           Fault("rows_count_to_the_last", "ocs_timing", ">= «frame_rows_i→frame_rows_i + 8'd1» ?"),
           Fault("each_return_ends_a_frame", "ocs_table_ssd1327", "run_out = «1'b0→1'b1»;"),
           Fault("fr_marks_the_last_row", "ocs_table_ssd1306", "has_fr = «!is_1309→is_1306»;"),
           Fault("fr_marks_the_last_row", "ocs_timing", "8'd1 >= «slot_limit→frame_rows_i»;"),
           Fault("lights_each_row_reached", "ocs_scanout", "(«counted_i→1'b0» ||"),
           Fault("lights_each_row_reached", "ocs_scanout", "8'd1 + «coms→8'd128» - 8'(slot_i)")),
          ("ocs_gddram", "ocs_probe", "ocs_scroll", "ocs_fade", "ocs_host_interface",
           "ocs_pointer", "ocs_ram_port")),
)
