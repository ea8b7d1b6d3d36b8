package prorata.simulation;

import java.util.function.Supplier;
import tools.jackson.databind.node.ObjectNode;

/** A POST that takes an idempotency key, and how to work out what it must do whenever it is sent. */
record Request(String principal, String path, ObjectNode body, int status, boolean canDryRun, Supplier<Plan> plan) {
    /** One that moves money on a new resource. */
    static Request creating(String path, ObjectNode body, Supplier<Plan> plan) {
        return new Request(Wire.ADMIN, path, body, 201, true, plan);
    }

    /** One that moves money on a resource that exists. */
    static Request moving(String path, ObjectNode body, Supplier<Plan> plan) {
        return new Request(Wire.ADMIN, path, body, 200, true, plan);
    }

    static Request action(String path, ObjectNode body, Supplier<Plan> plan) {
        return new Request(Wire.ADMIN, path, body, 200, false, plan);
    }

    Request by(String other) {
        return new Request(other, path, body, status, canDryRun, plan);
    }

    /** Keys are shared by all callers, so who sends it makes no difference. */
    boolean isSameAs(Request other) {
        return path.equals(other.path) && body.equals(other.body);
    }
}
