/* As much of FreeRTOS as the one task of setup() and loop() needs. A tick is 1 ms. */
#include "../../arduino/Arduino.h"

#ifndef OLEDCOSIM_ARDUINO_FREERTOS_H
#define OLEDCOSIM_ARDUINO_FREERTOS_H

typedef uint32_t TickType_t;
typedef int BaseType_t;
typedef unsigned UBaseType_t;
typedef void *TaskHandle_t;
typedef int portMUX_TYPE;

#define pdFALSE 0
#define pdTRUE 1
#define portTICK_PERIOD_MS 1
#define portMAX_DELAY UINT32_MAX
#define pdMS_TO_TICKS(milliseconds) ((TickType_t)(milliseconds))

static inline TickType_t xTaskGetTickCount(void) {
    return (TickType_t)millis();
}

static inline void vTaskDelay(TickType_t ticks) {
    delay(ticks);
}

static inline void vTaskDelayUntil(TickType_t *last_wake, TickType_t period) {
    *last_wake += period;
    const int32_t wait = (int32_t)(*last_wake - xTaskGetTickCount());
    delay(wait > 0 ? (TickType_t)wait : 0);
}

/* Interrupts come only from ocs_arduino_set_input, so there is nothing to hold off. */
#define portMUX_INITIALIZER_UNLOCKED 0
#define portENTER_CRITICAL(lock) ((void)(lock))
#define portEXIT_CRITICAL(lock) ((void)(lock))
#define portENTER_CRITICAL_ISR(lock) ((void)(lock))
#define portEXIT_CRITICAL_ISR(lock) ((void)(lock))

#define xTaskCreate(...)                                                                           \
    (_Pragma("GCC error \"oledcosim does not model tasks: call the task's body from loop()\"") 0)
#define xTaskCreatePinnedToCore(...) xTaskCreate()

#endif
