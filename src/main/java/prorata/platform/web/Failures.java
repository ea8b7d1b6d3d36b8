package prorata.platform.web;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.coyote.BadRequestException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.MissingServletRequestParameterException;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import org.springframework.web.multipart.MaxUploadSizeExceededException;
import prorata.platform.store.StoreFault;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** The one place where an exception becomes an HTTP answer. */
@ControllerAdvice
public class Failures {
    private static final Logger LOG = LoggerFactory.getLogger(Failures.class);

    @ExceptionHandler
    public static void answer(Exception failure, HttpServletResponse response) throws IOException {
        Refusal refusal = explain(failure);
        if (response.isCommitted() && isHangUp(failure)) {
            return;
        }
        if (response.isCommitted()) {
            // Part of a download has gone. Breaking the connection is the only way to say that it is not whole.
            throw new IOException("The answer was cut short: " + refusal.detail());
        }
        response.resetBuffer();
        response.setHeader(HttpHeaders.CONTENT_DISPOSITION, null);
        if (failure instanceof ErrorResponse known) {
            known.getHeaders().forEach((name, values) -> response.setHeader(name, String.join(", ", values)));
        }
        Problem.of(refusal).send(response);
    }

    /** What to tell the caller. Anything unexpected is logged, and not described. */
    public static Refusal explain(Exception failure) {
        if (failure instanceof Refusal refusal) {
            return refusal;
        }
        if (failure instanceof StoreFault fault && fault.isWorthRetrying()) {
            return new Refusal(
                    Code.UNAVAILABLE,
                    "The ledger cannot take this now: it is busy, out of disk space or cut off"
                            + " from its database. Send the same request again, with the same idempotency key.");
        }
        if (failure instanceof MethodArgumentTypeMismatchException mismatch) {
            return mismatch.getMostSpecificCause() instanceof Refusal refusal
                    ? (mismatch.getParameter().hasParameterAnnotation(PathVariable.class)
                                    ? refusal
                                    : Refusal.malformed(refusal.detail()))
                            .at(mismatch.getName())
                    : Refusal.malformed(mismatch.getName() + " cannot be "
                            + Refusal.quote(String.valueOf(mismatch.getValue())) + ".");
        }
        if (failure instanceof MissingServletRequestParameterException missing) {
            return Refusal.malformed("The parameter " + missing.getParameterName() + " is required.");
        }
        if (failure instanceof MaxUploadSizeExceededException) {
            return new Refusal(Code.TOO_LARGE, "The upload is past its size limit.");
        }
        if (failure instanceof ErrorResponse known && known.getStatusCode().is4xxClientError()) {
            return forStatus(known.getStatusCode().value());
        }
        if (isHangUp(failure)) {
            return Refusal.malformed("The connection broke off before the end of the request or its answer.");
        }
        LOG.error("A request failed", failure);
        return forStatus(HttpServletResponse.SC_INTERNAL_SERVER_ERROR);
    }

    static Refusal forStatus(int status) {
        return switch (status) {
            case 404 -> new Refusal(Code.NOT_FOUND, "There is no such route. The routes are listed at /docs.");
            case 405 ->
                new Refusal(Code.METHOD_NOT_ALLOWED, "This route does not take that method; see the Allow header.");
            case 408 ->
                new Refusal(
                        Code.UNAVAILABLE,
                        "The request's body stopped arriving. Send the same request again, with the same idempotency key.");
            case 500 ->
                new Refusal(Code.INTERNAL_ERROR, "Prorata failed. Its log has the cause, under this request's id.");
            default ->
                Refusal.malformed("The request's line, URL or headers are not valid, or are over 16 KiB."
                        + " Names in a URL must be percent-encoded.");
        };
    }

    private static boolean isHangUp(Exception failure) {
        return Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                .anyMatch(BadRequestException.class::isInstance);
    }
}
