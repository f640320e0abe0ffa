# SPDX-License-Identifier: GPL-2.0
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/aip,aip31068.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: AIP31068 character LCD controller

maintainers:
  - The rust-lcd project <nobody@rust-lcd.invalid>

description: A character controller of the HD44780 kind that is on I2C itself.

properties:
  compatible:
    minItems: 1
    items:
      - enum:
          - seeed,grove-lcd
          - aip,aip31068
      - const: aip,aip31068

  reg:
    maxItems: 1

  rs-gpios: false
  rw-gpios: false
  enable-gpios: false

required:
  - compatible
  - reg

allOf:
  - $ref: monochrome-lcd-external-vop.yaml#
  - $ref: monochrome-lcd-text.yaml#
  - if:
      properties:
        compatible:
          const: aip,aip31068
    then:
      $ref: monochrome-lcd-text.yaml#/$defs/unknown-glass

unevaluatedProperties: false

examples:
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        display@3e {
            compatible = "aip,aip31068";
            reg = <0x3e>;
            display-width-chars = <8>;
            display-height-chars = <2>;
        };
    };
