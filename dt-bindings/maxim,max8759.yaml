# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/backlight/maxim,max8759.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: CCFL inverters with a Maxim MAX8709 or MAX8759

maintainers:
  - The panel-auo-notebook project <maintainers@panel-auo-notebook.invalid>

description:
  These controllers drive one cold-cathode lamp, and are switched and dimmed
  over SMBus. The inverters of AUO's B150XG02 V3 (MAX8709) and B154EW01 VC
  (MAX8759) are inferred to use them.

properties:
  compatible:
    enum:
      - maxim,max8709
      - maxim,max8759

  reg:
    maxItems: 1

  power-supply:
    description:
      The inverter's supply, 7.5 to 21 V. A MAX8759 should have a switched one,
      because nothing else is sure to turn the lamp off if the bus fails.

  enable-gpios:
    maxItems: 1
    description: The inverter's on/off pin. A MAX8759 may ignore it.

  default-brightness:
    description:
      The initial level if the bootloader has left the lamp off. 0 is off, 1 is
      the minimum, and the maximum is 32 on a MAX8709 and 256 on a MAX8759.
      It must not exceed max-brightness.
    maximum: 256

  max-brightness:
    description:
      The maximum level, in every dimming mode. 249 limits B154EW01 VC to the
      highest brightness that its EDID lists.
    minimum: 1
    maximum: 256

required:
  - compatible
  - reg

allOf:
  - $ref: common.yaml#

  - if:
      properties:
        compatible:
          contains:
            const: maxim,max8709
    then:
      properties:
        default-brightness:
          maximum: 32
        max-brightness:
          maximum: 32

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        backlight@2c {
            compatible = "maxim,max8759";
            reg = <0x2c>;
            power-supply = <&inverter_12v>;
            enable-gpios = <&gpio 2 GPIO_ACTIVE_HIGH>;
            default-brightness = <121>;
            max-brightness = <249>;
        };
    };
