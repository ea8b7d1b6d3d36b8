package prorata.platform.web;

import java.io.IOException;
import java.io.PrintWriter;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ErrorReportValve;
import org.apache.coyote.AbstractProtocol;
import org.jspecify.annotations.Nullable;
import prorata.platform.json.Json;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Answers with a problem, not Tomcat's HTML, where a request is too broken or too late to reach a route. */
final class ProblemValve extends ErrorReportValve {
    @Override
    protected void report(Request request, Response response, @Nullable Throwable failure) {
        if (response.getStatus() < 400 || response.getContentWritten() > 0 || !response.setErrorReported()) {
            return;
        }
        try {
            response.setContentType(Problem.MEDIA_TYPE);
            Problem problem = Problem.of(explain(request, response));
            problem.setStatusAndHeaders(response);
            PrintWriter out = response.getReporter();
            if (out != null) {
                out.write(Json.text(problem));
                response.finishResponse();
            }
        } catch (IOException e) {
            getContainer().getLogger().debug("The client has gone", e);
        }
    }

    /** Once it is stopping, Tomcat reads no headers, and so gives a sound request 400 for its lack of a Host. */
    private static Refusal explain(Request request, Response response) {
        return request.getConnector().getProtocolHandler() instanceof AbstractProtocol<?> protocol
                        && protocol.isPaused()
                ? new Refusal(
                        Code.UNAVAILABLE,
                        "The server is stopping. Send the same request again, with the same idempotency key.")
                : Failures.forStatus(response.getStatus());
    }
}
