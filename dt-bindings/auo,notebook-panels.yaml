# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/auo,notebook-panels.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: AUO notebook panels with LVDS or eDP

maintainers:
  - The panel-auo-notebook project <maintainers@panel-auo-notebook.invalid>

description:
  The datasheets of these panels specify the order and the timing of the logic
  supply, the video and the backlight's three pins. The compatible implies that
  sequence and the modes, so the node describes only the wiring. The eDP panel
  belongs under its host's aux-bus. It is a standalone node only if the host
  has no AUX bus.

select:
  properties:
    compatible:
      contains:
        enum:
          - auo,b150xg02
          - auo,b154ew01
          - auo,b156zan03
          - auo,b173hw02
  required:
    - compatible

properties:
  compatible:
    oneOf:
      - enum:
          - auo,b150xg02   # 1024x768, single LVDS
          - auo,b154ew01   # 1280x800, single LVDS
          - auo,b156zan03  # 3840x2160, eDP; the B156ZAN03.4
          - auo,b173hw02   # 1920x1080, dual LVDS
      - description:
          Only behind Allwinner's TCON, whose driver sends parallel RGB to any
          other node. The node must then have no data-mapping, so that the
          panel-lvds driver does not bind to it.
        items:
          - enum:
              - auo,b150xg02
              - auo,b154ew01
          - const: panel-lvds

  power-supply:
    description:
      VDD, 3.0 to 3.6 V. Omit it if VDD is always on. This regulator and the
      backlight's need regulator-boot-on if, and only if, the bootloader turns
      the panel on. The rise time is taken as 10 ms, unless the regulator
      specifies one and the panel has no enable-gpios.

  enable-gpios:
    description:
      A load switch between that regulator and VDD. This is not LED_EN; that
      pin is backlight-enable-gpios.

  pwms:
    maxItems: 1
    description:
      The backlight's PWM input. 100 Hz to 20 kHz for B173HW02, and 200 Hz to
      10 kHz for B156ZAN03.4. On a CCFL panel it dims the board's inverter.

  backlight-supply:
    description:
      VLED, or the supply of an inverter that is dimmed by PWM. Omit it if that
      supply is always on.

  backlight-enable-gpios:
    maxItems: 1
    description:
      LED_EN, or the on/off pin of an inverter that is dimmed by PWM. It is
      optional only so that existing boards can be described. Tying LED_EN high
      drives an input while VDD is off, which the datasheets forbid.

  backlight:
    description:
      An external backlight device, instead of pwms. If the panel has
      backlight-supply or backlight-enable-gpios, that device only controls the
      brightness, and its own node must not list those pins.

  auo,boot-video-stops:
    type: boolean
    description:
      The video of the boot splash stops before the first modeset, for example
      because the display controller is reset or its clock is gated. This is
      implied for a transmitter that has an enable, reset or power-down GPIO,
      and for the transmitters and controllers that are known to reset.

  data-mapping:
    enum:
      - jeida-18
      - jeida-24
    default: jeida-18
    description:
      The LVDS panels use 18 bits on three pairs. Use jeida-24 for a transmitter
      that has no 18-bit mode, and leave its fourth pair unconnected.

  auo,prepare-after-transmitter:
    type: boolean
    description:
      Turn VDD on after the transmitter has powered up. This is for a slow
      transmitter whose outputs stay idle until then, and whose video would
      otherwise come too long after VDD. Do not use it for the SN65DSI83 or
      SN65DSI84, which start their clock at once.

  ddc-i2c-bus:
    $ref: /schemas/types.yaml#/definitions/phandle
    description: The bus of the EDID EEPROM. Not needed under an aux-bus.

  overdrive-gpios:
    maxItems: 1
    description:
      The overdrive input, which is high while the panel is on. It must not be
      used together with panel self refresh.

  selftest-gpios:
    maxItems: 1
    description: The input that makes the panel show its built-in test patterns.

  hpd-gpios:
    description:
      With this or no-hpd, the eDP hosts of MediaTek and Rockchip must still see
      HPD themselves, or on Rockchip have force-hpd.

  panel-timing:
    description:
      A preferred mode within the datasheet's limits. Its pixelclk-active
      applies to every mode. DE is active high.

  label: true
  no-hpd: true
  rotation: true

  port:
    description:
      The only input. B173HW02 may have this instead of two ports if the
      transmitter splits the pixels by itself, as with fsl,dual-channel or
      dual-channel.

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

    properties:
      port@0:
        $ref: /schemas/graph.yaml#/$defs/port-base
        unevaluatedProperties: false
        description: The only input, or the channel for odd pixels.

        properties:
          dual-lvds-odd-pixels:
            type: boolean

          endpoint:
            $ref: /schemas/graph.yaml#/properties/endpoint

      port@1:
        $ref: /schemas/graph.yaml#/$defs/port-base
        unevaluatedProperties: false
        description: The channel for even pixels.

        properties:
          dual-lvds-even-pixels:
            type: boolean

          endpoint:
            $ref: /schemas/graph.yaml#/properties/endpoint

    required:
      - port@0

required:
  - compatible

allOf:
  - $ref: panel-common.yaml#

  - not:
      required: [ backlight, pwms ]

  - if:
      anyOf:
        - required: [ backlight-enable-gpios ]
        - required: [ backlight-supply ]
    then:
      anyOf:
        - required: [ backlight ]
        - required: [ pwms ]

  - not:
      required: [ hpd-gpios, no-hpd ]

  - not:
      required: [ port, ports ]

  - if:
      properties:
        compatible:
          contains:
            const: auo,b173hw02
    then:
      properties:
        ports:
          properties:
            port@0:
              required: [ dual-lvds-odd-pixels, endpoint ]
            port@1:
              required: [ dual-lvds-even-pixels, endpoint ]
          required:
            - port@1
    else:
      properties:
        ports:
          properties:
            port@1: false

  - if:
      not:
        properties:
          compatible:
            contains:
              const: auo,b156zan03
    then:
      properties:
        hpd-gpios: false
        no-hpd: false
        overdrive-gpios: false
    else:
      properties:
        auo,prepare-after-transmitter: false
        data-mapping: false

  - if:
      properties:
        compatible:
          contains:
            const: panel-lvds
    then:
      properties:
        data-mapping: false

  - if:
      not:
        properties:
          compatible:
            contains:
              enum:
                - auo,b150xg02
                - auo,b156zan03
    then:
      properties:
        selftest-gpios: false

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    /* VDD rises in 2 ms. After a fall time of 10 ms, it stays off for 500 ms. */
    panel_3v3: regulator-panel {
        compatible = "regulator-fixed";
        regulator-name = "PANEL_VDD";
        regulator-min-microvolt = <3300000>;
        regulator-max-microvolt = <3300000>;
        gpio = <&gpio 0 GPIO_ACTIVE_HIGH>;
        enable-active-high;
        startup-delay-us = <2000>;
        off-on-delay-us = <510000>;
    };

    panel {
        compatible = "auo,b150xg02";
        power-supply = <&panel_3v3>;
        backlight = <&inverter>;
        selftest-gpios = <&gpio 3 GPIO_ACTIVE_HIGH>;

        port {
            endpoint {
                remote-endpoint = <&lvds_out>;
            };
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "auo,b154ew01";
        power-supply = <&panel_3v3>;
        enable-gpios = <&gpio 1 GPIO_ACTIVE_HIGH>;
        ddc-i2c-bus = <&i2c2>;
        pwms = <&pwm 0 5000000 0>;

        port {
            endpoint {
                remote-endpoint = <&lvds_out>;
            };
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    aux-bus {
        panel {
            compatible = "auo,b156zan03";
            power-supply = <&panel_3v3>;
            pwms = <&pwm 0 1000000 0>;
            backlight-supply = <&panel_12v>;
            backlight-enable-gpios = <&gpio 2 GPIO_ACTIVE_HIGH>;

            port {
                endpoint {
                    remote-endpoint = <&edp_out>;
                };
            };
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "auo,b173hw02";
        power-supply = <&panel_3v3>;
        backlight = <&pwm_backlight>;
        backlight-supply = <&panel_12v>;
        backlight-enable-gpios = <&gpio 2 GPIO_ACTIVE_HIGH>;

        ports {
            #address-cells = <1>;
            #size-cells = <0>;

            port@0 {
                reg = <0>;
                dual-lvds-odd-pixels;

                endpoint {
                    remote-endpoint = <&lvds0_out>;
                };
            };

            port@1 {
                reg = <1>;
                dual-lvds-even-pixels;

                endpoint {
                    remote-endpoint = <&lvds1_out>;
                };
            };
        };
    };
