# SPDX-License-Identifier: GPL-2.0
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/sitronix,st7066u.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Sitronix ST7066U character LCD controller

maintainers:
  - The rust-lcd project <nobody@rust-lcd.invalid>

description:
  A character controller of the HD44780 kind. A node with reg is an I2C backpack.
  Any other is on GPIOs, with the wiring properties of hit,hd44780, so an
  existing node needs only a new compatible.

properties:
  compatible:
    minItems: 1
    items:
      - enum:
          - adafruit,lcd-backpack
          - adafruit,rgb-lcd-plate
          - raystar,rc1602b
          - sitronix,st7066u
      - const: sitronix,st7066u

  data-gpios:
    description: DB4 to DB7, or DB0 to DB7, in that order.
    oneOf:
      - minItems: 4
        maxItems: 4
      - minItems: 8
        maxItems: 8

  enable-gpios:
    description: E. Glass of four rows on two chips has two, the upper one first.

  reg:
    maxItems: 1

  sitronix,backpack:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      The expander and its pin map. The default is the module's, else pcf8574.
    enum: [pcf8574, lcm1602, mjkdz, electrofun, mcp23008, mcp23017]

  sitronix,rs-pin:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The expander's pin for RS, in place of the backpack's own.
    maximum: 15

  sitronix,rw-pin:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The expander's pin for R/W, in place of the backpack's own.
    maximum: 15

  sitronix,enable-pin:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The expander's pin for E, in place of the backpack's own.
    maximum: 15

  sitronix,data-pins:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description: The expander's pins for DB4 to DB7.
    minItems: 4
    maxItems: 4
    items:
      maximum: 15

  sitronix,backlight-pins:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description: The expander's pins for the backlight, switched together.
    minItems: 1
    maxItems: 3
    items:
      maximum: 15

  sitronix,backlight-active-low:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: 1 if those pins light it when low. The default is the backpack's.
    enum: [0, 1]

  sitronix,backlight-switched:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: 0 leaves those pins as they are at power-up.
    enum: [0, 1]
    default: 1

required:
  - compatible

allOf:
  - $ref: monochrome-lcd-external-vop.yaml#
  - $ref: monochrome-lcd-text.yaml#
  - if:
      required: [reg]
    then:
      properties:
        data-gpios: false
        rs-gpios: false
        rw-gpios: false
        enable-gpios: false
    else:
      properties:
        sitronix,backpack: false
        sitronix,rs-pin: false
        sitronix,rw-pin: false
        sitronix,enable-pin: false
        sitronix,data-pins: false
        sitronix,backlight-pins: false
        sitronix,backlight-active-low: false
        sitronix,backlight-switched: false
      required:
        - data-gpios
        - rs-gpios
        - enable-gpios
  - if:
      properties:
        compatible:
          const: sitronix,st7066u
    then:
      $ref: monochrome-lcd-text.yaml#/$defs/unknown-glass

unevaluatedProperties: false

examples:
  - |
    /* 20x4 glass on the usual backpack. */
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        display@27 {
            compatible = "sitronix,st7066u";
            reg = <0x27>;
            display-width-chars = <20>;
            display-height-chars = <4>;
        };
    };
  - |
    #include <dt-bindings/gpio/gpio.h>

    /* 40x4 glass on GPIOs. */
    display {
        compatible = "sitronix,st7066u";
        display-width-chars = <40>;
        display-height-chars = <4>;
        rs-gpios = <&gpio 0 GPIO_ACTIVE_HIGH>;
        enable-gpios = <&gpio 1 GPIO_ACTIVE_HIGH>, <&gpio 2 GPIO_ACTIVE_HIGH>;
        data-gpios = <&gpio 4 GPIO_ACTIVE_HIGH>, <&gpio 5 GPIO_ACTIVE_HIGH>,
                     <&gpio 6 GPIO_ACTIVE_HIGH>, <&gpio 7 GPIO_ACTIVE_HIGH>;
        sitronix,character-rom = "a02";
    };
