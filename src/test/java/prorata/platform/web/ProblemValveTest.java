package prorata.platform.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.core.StandardHost;
import org.apache.catalina.startup.Tomcat;
import org.apache.coyote.http11.Http11NioProtocol;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.support.Answer;
import prorata.support.Client;

class ProblemValveTest {
    /** Tomcat asks before and after it reads a request's line. This one begins to stop in between. */
    private static final class StopsMidRequest extends Http11NioProtocol {
        private final AtomicBoolean asked = new AtomicBoolean();

        @Override
        public boolean isPaused() {
            return asked.getAndSet(true);
        }
    }

    @Test
    void aRequestThatArrivesAsTheServerStopsIsToldToTryAgain(@TempDir Path directory) throws LifecycleException {
        StopsMidRequest protocol = new StopsMidRequest();
        protocol.setAddress(InetAddress.getLoopbackAddress());
        Connector connector = new Connector(protocol);
        connector.setPort(0);
        Tomcat tomcat = new Tomcat();
        tomcat.setBaseDir(directory.toString());
        tomcat.setConnector(connector);
        StandardHost host = (StandardHost) tomcat.getHost();
        host.setErrorReportValveClass(ProblemValve.class.getName());
        host.getPipeline().addValve(new ProblemValve());
        tomcat.start();
        try {
            Answer answer = new Client("http://127.0.0.1:" + connector.getLocalPort(), "any").get("/accounts");

            assertThat(answer.expect(503).at("/code")).isEqualTo("unavailable");
            assertThat(answer.headers().firstValue("Retry-After")).contains("5");
        } finally {
            tomcat.stop();
            tomcat.destroy();
        }
    }
}
