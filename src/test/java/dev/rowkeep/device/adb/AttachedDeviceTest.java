package dev.rowkeep.device.adb;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class AttachedDeviceTest {
    @Test
    void readsSerialsAndStatesThatHoldSpaces() {
        assertThat(AttachedDevice.parse("""
                List of devices attached\r
                emulator-5554          device product:sdk model:Pixel_8 device:emu transport_id:1\r
                (no serial number)     offline transport_id:2
                0A1B                   no permissions (missing udev rules?); see [help] usb:1-2 transport_id:3

                """))
                .containsExactly(
                        new AttachedDevice("emulator-5554", "device", "Pixel_8"),
                        new AttachedDevice("(no serial number)", "offline", null),
                        new AttachedDevice("0A1B", "no permissions", null));
    }
}
