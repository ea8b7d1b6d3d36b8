package prorata.console.page;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.apache.tomcat.util.http.InvalidParameterException;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.web.multipart.MaxUploadSizeExceededException;
import org.springframework.web.multipart.MultipartException;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.resource.NoResourceFoundException;
import prorata.platform.web.Failures;
import prorata.platform.web.Problem;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/**
 * Answers the console's failures with a page, and leaves all others to {@link Failures}. Unlike controller advice, it
 * also sees those that come before a handler is chosen, such as a wrong method.
 */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE)
class ErrorPages implements HandlerExceptionResolver {
    record ErrorPage(String title, String detail, @Nullable String requestId) {}

    @Override
    public @Nullable ModelAndView resolveException(
            HttpServletRequest request, HttpServletResponse response, @Nullable Object handler, Exception failure) {
        // A download that has begun cannot turn into a page.
        if (Visit.of(request).isEmpty() || response.isCommitted() || response.getContentType() != null) {
            return null;
        }
        Refusal refusal = explain(failure);
        if (refusal.code() == Code.UNAUTHENTICATED) {
            return Screen.redirect(signIn(request));
        }
        ModelAndView page = Screen.of(
                "error",
                new ErrorPage(
                        title(refusal.code()),
                        refusal.detail(),
                        refusal.code() == Code.INTERNAL_ERROR
                                ? Problem.of(refusal).requestId()
                                : null));
        page.setStatus(HttpStatus.valueOf(refusal.code().status()));
        return page;
    }

    private static Refusal explain(Exception failure) {
        if (failure instanceof MaxUploadSizeExceededException
                || (failure instanceof InvalidParameterException invalid
                        && invalid.getErrorCode() == Code.TOO_LARGE.status())) {
            return new Refusal(
                    Code.TOO_LARGE,
                    "That is more than the console takes: a file may have " + PageConfiguration.MAX_UPLOAD.toMegabytes()
                            + " MiB. Send a larger one with the command line or the API.");
        }
        if (failure instanceof InvalidParameterException || failure instanceof MultipartException) {
            return Refusal.malformed(
                    "The form is damaged, or has too many or too long fields. Reload the page and send it again.");
        }
        if (failure instanceof NoResourceFoundException) {
            return new Refusal(Code.NOT_FOUND, "There is no such page.");
        }
        Refusal refusal = Failures.explain(failure);
        return refusal.code() == Code.METHOD_NOT_ALLOWED
                ? new Refusal(
                        refusal.code(),
                        "This address cannot be opened that way. Go back and use the page's own buttons.")
                : refusal;
    }

    private static String signIn(HttpServletRequest request) {
        String wanted =
                request.getRequestURI() + (request.getQueryString() == null ? "" : "?" + request.getQueryString());
        return request.getMethod().equals("GET") && !wanted.equals("/") && wanted.length() < 2000
                ? "/sign-in?next=" + Links.TO.part(wanted)
                : "/sign-in";
    }

    private static String title(Code code) {
        return switch (code) {
            case FORBIDDEN -> "Not allowed";
            case NOT_FOUND -> "Not found";
            case UNAVAILABLE -> "The ledger is busy";
            case INTERNAL_ERROR -> "Something went wrong";
            default -> "That cannot be done";
        };
    }
}
