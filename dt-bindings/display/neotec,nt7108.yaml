# SPDX-License-Identifier: GPL-2.0
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/neotec,nt7108.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Neotec NT7108 monochrome LCD controller

maintainers:
  - The rust-lcd project <nobody@rust-lcd.invalid>

description:
  One to three chips of the KS0108 kind, each driving 64x64 dots, that share a
  bus of GPIOs.

properties:
  compatible:
    minItems: 1
    items:
      - enum:
          - crystalfontz,cfag12864b
          - eastrising,erm19264
          - gleichmann,ge-g12864a
          - winstar,wg12864a
          - neotec,nt7108
      - const: neotec,nt7108

  data-gpios:
    description: DB0 to DB7, in that order.
    minItems: 8
    maxItems: 8

  enable-gpios:
    maxItems: 1

  cs-gpios:
    description:
      One select for each 64 columns, from the left. The flags give the polarity,
      which differs from module to module.
    minItems: 1
    maxItems: 3

  display-width-pixels:
    maximum: 192

  display-height-pixels:
    maximum: 64

  neotec,busy-time-us:
    description: Time that a chip is left alone after each byte.
    minimum: 1
    maximum: 1000
    default: 20

  neotec,level-shifted:
    type: boolean
    description:
      The data lines are shifted in both directions, so the busy flag may be
      read. Without such a shifter, a read would put 5 V on the SoC.

  neotec,serialize-chips:
    type: boolean
    description: Never write to a chip while another is busy, or to two at once.

  neotec,top-row-d7:
    type: boolean
    description: DB7, not DB0, is the top row of each page.

required:
  - compatible
  - cs-gpios
  - data-gpios
  - rs-gpios
  - enable-gpios

dependencies:
  neotec,level-shifted: [rw-gpios]

allOf:
  - $ref: monochrome-lcd-graphic.yaml#
  - $ref: monochrome-lcd-external-vop.yaml#
  - if:
      properties:
        compatible:
          const: neotec,nt7108
    then:
      required:
        - display-width-pixels
        - display-height-pixels
      dependencies:
        vop-supply: [vop-range-microvolt, vop-microvolt]

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    /* Three-chip glass with active-low selects and an adjustable Vop. */
    display {
        compatible = "neotec,nt7108";
        display-width-pixels = <192>;
        display-height-pixels = <64>;
        cs-gpios = <&port 10 GPIO_ACTIVE_LOW>, <&port 11 GPIO_ACTIVE_LOW>,
                   <&port 12 GPIO_ACTIVE_LOW>;
        data-gpios = <&port 0 GPIO_ACTIVE_HIGH>, <&port 1 GPIO_ACTIVE_HIGH>,
                     <&port 2 GPIO_ACTIVE_HIGH>, <&port 3 GPIO_ACTIVE_HIGH>,
                     <&port 4 GPIO_ACTIVE_HIGH>, <&port 5 GPIO_ACTIVE_HIGH>,
                     <&port 6 GPIO_ACTIVE_HIGH>, <&port 7 GPIO_ACTIVE_HIGH>;
        rs-gpios = <&port 8 GPIO_ACTIVE_HIGH>;
        enable-gpios = <&port 9 GPIO_ACTIVE_HIGH>;
        vop-supply = <&vop>;
        vop-range-microvolt = <8000000>, <10000000>;
        vop-microvolt = <9000000>;
    };
