package prorata.platform.access;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** The scopes that open a route; any one will do. It is checked before the body is read. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
public @interface Requires {
    Scope[] value();

    /**
     * Whether payee keys are let in too. If the path has a {@code {payee}} variable they are held to their own;
     * otherwise the handler must do that with {@link Caller#requireSightOf}.
     */
    boolean orOwnPayee() default false;
}
