# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/auo,notebook-panels.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: AUO notebook panels with LVDS or eDP

maintainers:
  - The panel-auo-notebook project <maintainers@panel-auo-notebook.invalid>

description:
  The datasheets of these panels fix the order and the timing of the logic
  supply, the video and the backlight's three pins. The compatible implies all
  of that, and the modes, so the node describes only the wiring. The eDP panel
  belongs under its host's aux-bus, and stands on its own only where the host
  has none.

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
          driver of panel-lvds refuses it.
        items:
          - enum:
              - auo,b150xg02
              - auo,b154ew01
          - const: panel-lvds

  power-supply:
    description:
      VDD, 3.0 to 3.6 V. Leave it out where the rail is always on. Give this
      regulator and the backlight's the property regulator-boot-on if, and only
      if, the bootloader lights the panel. A rail is allowed 10 ms to rise,
      unless its regulator states a rise and no enable-gpios follows it.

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
      VLED, or the rail of an inverter that a PWM dims. Leave it out where the
      rail is always on.

  backlight-enable-gpios:
    maxItems: 1
    description:
      LED_EN, or the on/off pin of an inverter that a PWM dims. Leave it out
      where the pin is tied high.

  backlight:
    description:
      A separate backlight device, instead of pwms. With backlight-supply or
      backlight-enable-gpios it only dims, and must not name those pins itself.

  auo,boot-video-stops:
    type: boolean
    description:
      The video that the bootloader leaves running does not survive the set-up
      of the transmitter. This is implied for a transmitter that has an enable,
      reset or power-down GPIO, for the LDB of the i.MX53 and i.MX6, and for
      the eDP hosts of MediaTek and Rockchip.

  data-mapping:
    enum:
      - jeida-18
      - jeida-24
    default: jeida-18
    description:
      The LVDS panels take 18 bits on three pairs. Say jeida-24 for a transmitter
      that cannot send those alone; its fourth pair stays unconnected.

  auo,prepare-after-transmitter:
    type: boolean
    description:
      The transmitter is slow to power up and keeps its outputs quiet meanwhile,
      so VDD is to rise after that. Otherwise video would come too long after
      VDD. Not for the SN65DSI83 and SN65DSI84, which start their clock at once.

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
    description: The input that makes the panel show test patterns of its own.

  hpd-gpios:
    description:
      With this or no-hpd, the eDP hosts of MediaTek and Rockchip must still see
      HPD themselves, or on Rockchip have force-hpd.

  panel-timing:
    description:
      A preferred mode within the datasheet's limits. Its pixelclk-active holds
      for every mode. DE is active high.

  label: true
  no-hpd: true
  rotation: true

  port:
    description:
      The only input. B173HW02 may have this instead of two ports where the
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

    /* A rail that rises in 2 ms, and is kept off for 500 ms after a fall of 10 ms */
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
        data-mapping = "jeida-24";
        rotation = <180>;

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
