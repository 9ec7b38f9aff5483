// A host that plays the file INDEX.edges, whose lines are "TIME_NS PINS SAMPLE".
// verilator lint_off ZERODLY
module player #(
    parameter int INDEX = 0
) (
    output logic [13:0] pins,  // bit 13 lets go of D
    inout wire [7:0] d,
    inout wire sda,
    output bit is_done
);
  assign d   = pins[13] ? 'z : pins[7:0];
  assign sda = pins[1] ? 1'bz : 1'b0;

  int file, at, now, is_sample;
  logic [13:0] levels;
  bit ping, pong;
  always @(posedge ping or negedge ping) pong <= !pong;

  initial begin
    file = $fopen($sformatf("%0d.edges", INDEX), "r");
    while ($fscanf(file, "%d %d %d", at, levels, is_sample) == 3) begin
      if (at != now) #(longint'(at) - longint'(now));
      else if (now != 0 && is_sample == 0) begin
        ping = !ping;
        @(pong);
      end
      now = at;
      if (is_sample != 0) $display("sample %0d %b", INDEX, INDEX == 4 ? {7'b0, sda} : d);
      else pins = levels;
    end
    is_done = 1;
  end
endmodule
