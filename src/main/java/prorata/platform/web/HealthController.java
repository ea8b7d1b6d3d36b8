package prorata.platform.web;

import io.swagger.v3.oas.annotations.Operation;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.availability.ApplicationAvailability;
import org.springframework.boot.availability.ReadinessState;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import prorata.platform.access.Open;
import prorata.platform.store.Store;
import prorata.platform.store.StoreFault;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

@RestController
@ConditionalOnWebApplication
class HealthController {
    record Health(String status) {}

    private final ApplicationAvailability availability;
    private final Store store;

    HealthController(ApplicationAvailability availability, Store store) {
        this.availability = availability;
        this.store = store;
    }

    @Operation(summary = "Say whether the server is ready, and its database readable and sound")
    @GetMapping(Api.HEALTH)
    @Open
    Health health() {
        if (availability.getReadinessState() != ReadinessState.ACCEPTING_TRAFFIC) {
            throw new Refusal(Code.UNAVAILABLE, "The server is starting or stopping.");
        }
        try {
            store.read(view -> view.exists("SELECT 1 FROM api_keys"));
        } catch (StoreFault fault) {
            if (!store.isDamaged()) {
                throw fault;
            }
        }
        if (store.isDamaged()) {
            throw new Refusal(
                    Code.UNAVAILABLE,
                    "The database has reported that it is corrupt; the log has its words. Stop the server and restore the"
                            + " newest snapshot, or on PostgreSQL reindex or restore the database. Then start it again.");
        }
        return new Health("ok");
    }
}
