# SPDX-License-Identifier: GPL-2.0
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/solomon,ssd1805.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Solomon SSD1805 monochrome LCD controller

maintainers:
  - The rust-lcd project <nobody@rust-lcd.invalid>

description:
  A 132x68 controller on 4-wire SPI. How its contrast setting maps to a voltage
  is not published, so Vop can be given in volts only after a calibration.

properties:
  compatible:
    minItems: 1
    items:
      - enum:
          - powertip,pe12864lrf-028
          - solomon,ssd1805
      - const: solomon,ssd1805

  reg:
    maxItems: 1

  spi-max-frequency:
    maximum: 16666666

  spi-cpol: true
  spi-cpha: true

  bias:
    enum: [1/9, 1/8, 1/7, 1/6, 1/5, 1/4]

  solomon,regulator-gain:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Step of the regulator's gain. A higher one raises Vop.
    maximum: 7

  solomon,mux-mode:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The rows that the chip is strapped for on the glass.
    enum: [32, 54, 64, 68]
    default: 64

  solomon,booster-ratio:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Multiplier of the charge pump. 5 needs a vdd-supply that is low enough to
      keep VOUT within its limit.
    minimum: 2
    maximum: 5

  solomon,vop-calibration:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description: VOUT as measured at two contrast settings.
    items:
      - description: first contrast
        maximum: 63
      - description: microvolts at the first contrast
        minimum: 1
      - description: second contrast
        maximum: 63
      - description: microvolts at the second contrast
        minimum: 1

  solomon,temperature-coefficient:
    $ref: /schemas/types.yaml#/definitions/string
    description: Slope of the chip's own temperature compensation.
    enum: ["-0.05", "-0.15", "-0.20", "-0.25"]

  solomon,icons:
    $ref: /schemas/types.yaml#/definitions/string-array
    description: Icons to light at first, named as in icons_available in sysfs.

required:
  - compatible
  - reg
  - dc-gpios

dependencies:
  vop-microvolt: ["solomon,vop-calibration"]
  thermal-zone: ["solomon,vop-calibration"]
  io-channels: ["solomon,vop-calibration"]

allOf:
  - $ref: monochrome-lcd-internal-vop.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#
  - if:
      properties:
        compatible:
          const: solomon,ssd1805
    then:
      $ref: monochrome-lcd-internal-vop.yaml#/$defs/unknown-glass
  - if:
      properties:
        solomon,booster-ratio:
          const: 5
      required:
        - solomon,booster-ratio
    then:
      required:
        - vdd-supply

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@1 {
            compatible = "powertip,pe12864lrf-028", "solomon,ssd1805";
            reg = <1>;
            spi-max-frequency = <8000000>;
            spi-cpol;
            spi-cpha;
            dc-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
            /* Made-up figures: measure your own module. */
            solomon,vop-calibration = <20 8000000 50 9300000>;
            vop-microvolt = <9100000>;
            solomon,icons = "antenna", "battery";
            io-channels = <&thermistor 0>;
        };
    };
