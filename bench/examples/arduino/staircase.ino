#include <Bars.h>
#include <Wire.h>

Bars bars(4);

void setup() {
#ifdef ESP32
    Wire.begin(25, 26); /* the library's own begin() then keeps these pins */
#endif
    bars.begin();
}

void loop() {
    drawStairs();
    delay(50);
}

void drawStairs() {
    for (int x = 0; x < Bars::width; x++) {
        bars.set(x, 2 + x / 8 * 2);
    }
    bars.show();
}
