# SPDX-License-Identifier: GPL-2.0
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/sitronix,st7272a.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Sitronix ST7272A RGB TFT panels

maintainers:
  - The rust-lcd project <nobody@rust-lcd.invalid>

description:
  A 320x240 TFT controller without frame memory, fed by the SoC's parallel RGB
  output. Glass that brings out its 3-wire SPI or I2C port, as the RFC350X does
  not, is described by a node with reg on that bus.

properties:
  compatible:
    minItems: 1
    items:
      - enum:
          - raystar,rfc350x
          - sitronix,st7272a
      - const: sitronix,st7272a

  reg:
    maxItems: 1

  spi-max-frequency:
    maximum: 10000000

  spi-3wire: true
  spi-cpol: true
  spi-cpha: true

  backlight: true
  height-mm: true
  port: true
  post-init-providers: true
  reset-gpios: true
  rotation: true
  width-mm: true

  vdd-supply:
    description: VCC.

  panel-timing:
    description:
      Replaces the driver's mode. The driver also checks the totals and that sync
      plus back porch is at most 43 clocks and 12 lines, or exactly that in SYNC
      mode. Either sync polarity is accepted, for display controllers that
      invert one.
    type: object
    additionalProperties: true
    properties:
      hactive:
        const: 320
      vactive:
        const: 240

  sitronix,bus-format:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      How the colour lines are wired. rgb666-padded has each colour in the low
      six bits of a byte lane; serial-rgb888 sends a pixel as three bytes.
    enum: [rgb888, rgb666, rgb666-padded, rgb565, serial-rgb888]
    default: rgb888

  sitronix,input-mode:
    $ref: /schemas/types.yaml#/definitions/string
    description: Which of the two syncs and DE are wired; the rest are grounded.
    enum: [sync-de, sync, de]
    default: sync-de

  sitronix,power-off-delay-ms:
    description: Time for the glass to discharge before its supply is cut.
    maximum: 2000
    default: 100

  contrast:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Gain of the picture, in 64ths.
    maximum: 255

  brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Offset of the picture, where 64 is none. It is not the backlight.
    maximum: 255

  sitronix,flip-horizontal:
    type: boolean
    description: Scan from right to left.

  sitronix,flip-vertical:
    type: boolean
    description: Scan from bottom to top.

  sitronix,scan-register:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Value of register 19h before any flip, which may vary with the glass.
    maximum: 255

required:
  - compatible
  - port

allOf:
  - $ref: panel-common.yaml#
  - if:
      required: [reg]
    then:
      $ref: /schemas/spi/spi-peripheral-props.yaml#
    else:
      properties:
        contrast: false
        brightness: false
        sitronix,flip-horizontal: false
        sitronix,flip-vertical: false
        sitronix,scan-register: false
  - if:
      properties:
        compatible:
          contains:
            const: raystar,rfc350x
    then:
      properties:
        reg: false
        sitronix,bus-format:
          enum: [rgb888, rgb666, rgb666-padded, rgb565]

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "raystar,rfc350x", "sitronix,st7272a";
        vdd-supply = <&vcc_3v3>;
        reset-gpios = <&gpio 26 GPIO_ACTIVE_LOW>;
        backlight = <&backlight>;
        sitronix,bus-format = "rgb666-padded";

        port {
            endpoint {
                remote-endpoint = <&dpi_out>;
            };
        };
    };
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        panel@3c {
            compatible = "sitronix,st7272a";
            reg = <0x3c>;
            contrast = <70>;
            sitronix,flip-vertical;

            port {
                endpoint {
                    remote-endpoint = <&lcdc_out>;
                };
            };
        };
    };
