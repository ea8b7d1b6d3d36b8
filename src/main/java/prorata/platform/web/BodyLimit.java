package prorata.platform.web;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** The most bytes that a route's JSON body may have, where that is not {@link #DEFAULT}. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
public @interface BodyLimit {
    int DEFAULT = 256 << 10;

    int value();

    /** Whether it may have more JSON tokens than other bodies. */
    boolean manyTokens() default false;
}
