package prorata.platform.web;

import java.io.IOException;
import java.io.PrintWriter;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ErrorReportValve;
import org.jspecify.annotations.Nullable;
import prorata.platform.json.Json;

/** Answers with a problem, not Tomcat's HTML, where a request is too broken to reach a route. */
final class ProblemValve extends ErrorReportValve {
    @Override
    protected void report(Request request, Response response, @Nullable Throwable failure) {
        if (response.getStatus() < 400 || response.getContentWritten() > 0 || !response.setErrorReported()) {
            return;
        }
        try {
            response.setContentType(Problem.MEDIA_TYPE);
            Problem problem = Problem.of(Failures.forStatus(response.getStatus()));
            response.setStatus(problem.status());
            PrintWriter out = response.getReporter();
            if (out != null) {
                out.write(Json.text(problem));
                response.finishResponse();
            }
        } catch (IOException e) {
            getContainer().getLogger().debug("The client has gone", e);
        }
    }
}
