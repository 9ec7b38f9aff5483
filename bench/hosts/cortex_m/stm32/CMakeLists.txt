if(TARGET ocs_machine)
  ocs_library(ocs_stm32
    SOURCES adc.c bus.c clock_tree.c dma.c dma_channels.c dma_streams.c exti.c f1.c f4.c family.c
            flash.c gpio.c i2c.c identify.c image.c memories.c parts.c pin_functions.c rcc.c rtc.c
            small_units.c spi.c timer.c trial.c usart.c watchdogs.c
    LINK ocs_firmware ocs_machine)
endif()

foreach(topic buses dma parts pins system timers)
  ocs_mcu_test(stm32_${topic} tests/test_${topic}.py)
endforeach()
