# SPDX-License-Identifier: GPL-2.0
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/sitronix,st7565p.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Sitronix ST7565P monochrome LCD controller

maintainers:
  - The rust-lcd project <nobody@rust-lcd.invalid>

description:
  A 132x65 controller. A node with reg is on 4-wire SPI. Any other is on GPIOs,
  where wr-gpios means the 8080 bus and enable-gpios the 6800 bus.

properties:
  compatible:
    minItems: 1
    items:
      - enum:
          - adafruit,lm6059
          - bigtreetech,mini12864
          - eastrising,erc12864-1
          - electronic-assembly,dogl128
          - electronic-assembly,dogm128
          - electronic-assembly,dogm132
          - electronic-assembly,dogs102
          - fysetc,mini12864
          - gmg,gmg12864-06d
          - jlx,jlx12864
          - lx,lx12864
          - mks,mini12864
          - newhaven,nhd-c12832
          - newhaven,nhd-c12864a1z
          - pimoroni,gfx-hat
          - raystar,rx12864a1
          - tg,tg12864r
          - turnigy,9x-lcd
          - sitronix,st7565p
      - const: sitronix,st7565p

  reg:
    maxItems: 1

  spi-max-frequency:
    maximum: 20000000

  spi-cpol: true
  spi-cpha: true

  data-gpios:
    description: D0 to D7, in that order.
    minItems: 8
    maxItems: 8

  rs-gpios:
    description: A0, asserted for data.
    maxItems: 1

  cs-gpios:
    description: /CS1, active low. Leave it out where /CS1 is tied low.
    maxItems: 1

  wr-gpios:
    description: /WR of the 8080 bus, active low.
    maxItems: 1

  rd-gpios:
    description: /RD of the 8080 bus, active low.
    maxItems: 1

  enable-gpios:
    description: E of the 6800 bus.
    maxItems: 1

  rw-gpios:
    description: R/W of the 6800 bus, asserted to read.
    maxItems: 1

  bias:
    enum: [1/9, 1/7]

  vop-microvolt:
    maximum: 13000000

  sitronix,chip:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      Which relative of the ST7565P this is. Only st7565p gets the booster
      command, which is a test command to some of the others.
    enum: [st7565p, uc1701, nt7534, splc501]

  sitronix,steep-compensation:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: 1 selects the steeper of the UC1701's temperature slopes.
    enum: [0, 1]

  sitronix,resistor-ratio:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Step of the internal V0 divider. The default is the module's, or the one
      that puts vop-microvolt nearest the middle of the contrast range.
    maximum: 7

  sitronix,booster-ratio:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Multiplier of the charge pump. 5 and 6 need a vdd-supply that is low
      enough to keep VOUT within its limit.
    minimum: 2
    maximum: 6
    default: 4

  sitronix,external-resistors-ohms:
    description: The divider on VR, where the board has IRS tied low.
    items:
      - description: Ra
        minimum: 1
      - description: Rb
        minimum: 1

required:
  - compatible

dependencies:
  rd-gpios: [wr-gpios]
  rw-gpios: [enable-gpios]

allOf:
  - $ref: monochrome-lcd-internal-vop.yaml#
  - if:
      required: [reg]
    then:
      $ref: /schemas/spi/spi-peripheral-props.yaml#
      properties:
        data-gpios: false
        rs-gpios: false
        cs-gpios: false
        wr-gpios: false
        enable-gpios: false
      required:
        - dc-gpios
    else:
      properties:
        dc-gpios: false
        spi-max-frequency: false
        spi-cpol: false
      required:
        - data-gpios
        - rs-gpios
      oneOf:
        - required: [wr-gpios]
        - required: [enable-gpios]
  - if:
      properties:
        compatible:
          const: sitronix,st7565p
    then:
      $ref: monochrome-lcd-internal-vop.yaml#/$defs/unknown-glass
  - if:
      properties:
        sitronix,booster-ratio:
          minimum: 5
      required:
        - sitronix,booster-ratio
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

        display@0 {
            compatible = "raystar,rx12864a1", "sitronix,st7565p";
            reg = <0>;
            spi-max-frequency = <4000000>;
            dc-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
            reset-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
            backlight = <&backlight>;
        };
    };
  - |
    #include <dt-bindings/gpio/gpio.h>

    /* Other glass, on the 8080 bus, with Vop that follows a sensor. */
    display {
        compatible = "sitronix,st7565p";
        data-gpios = <&gpio 0 GPIO_ACTIVE_HIGH>, <&gpio 1 GPIO_ACTIVE_HIGH>,
                     <&gpio 2 GPIO_ACTIVE_HIGH>, <&gpio 3 GPIO_ACTIVE_HIGH>,
                     <&gpio 4 GPIO_ACTIVE_HIGH>, <&gpio 5 GPIO_ACTIVE_HIGH>,
                     <&gpio 6 GPIO_ACTIVE_HIGH>, <&gpio 7 GPIO_ACTIVE_HIGH>;
        rs-gpios = <&gpio 8 GPIO_ACTIVE_HIGH>;
        wr-gpios = <&gpio 9 GPIO_ACTIVE_LOW>;
        display-width-pixels = <128>;
        display-height-pixels = <32>;
        column-offset = <4>;
        bias = "1/7";
        vop-microvolt = <7000000>;
        thermal-zone = "glass-thermal";
        vop-temperature-curve = <(-20000) 7600000>, <25000 7000000>, <70000 6500000>;
    };
