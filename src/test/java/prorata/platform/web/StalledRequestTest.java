package prorata.platform.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import org.junit.jupiter.api.Test;
import prorata.support.TestLedger;

class StalledRequestTest {
    @Test
    void aBodyThatStopsArrivingIsToldToTryAgain() throws IOException {
        try (TestLedger ledger =
                new TestLedger().with("server.tomcat.connection-timeout", "2s").start()) {
            URI address = URI.create(ledger.admin().address());
            byte[] start = ("POST /api/v1/transfers HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer "
                            + TestLedger.ADMIN_KEY + "\r\nIdempotency-Key: k\r\nContent-Length: 100\r\n\r\n{")
                    .getBytes(UTF_8);
            try (Socket socket = new Socket(address.getHost(), address.getPort())) {
                socket.setSoTimeout(60_000);
                socket.getOutputStream().write(start);

                assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                        .startsWith("HTTP/1.1 503")
                        .contains("Retry-After: 5", "body stopped arriving");
            }
        }
    }
}
