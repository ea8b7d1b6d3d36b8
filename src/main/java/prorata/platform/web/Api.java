package prorata.platform.web;

import org.springframework.web.bind.annotation.RestController;

/** Where the API lives. */
public final class Api {
    public static final String V1 = "/api/v1";
    public static final String HEALTH = V1 + "/health";

    /** A POST here has Stripe's signature in place of a key. */
    public static final String STRIPE_EVENTS = V1 + "/stripe/events";

    private Api() {}

    /** Whether a controller is part of the JSON API, rather than of the console or a library. */
    static boolean includes(Class<?> controller) {
        return isOurs(controller) && controller.isAnnotationPresent(RestController.class);
    }

    static boolean isOurs(Class<?> controller) {
        return controller.getName().startsWith("prorata.");
    }
}
