FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /build
COPY pom.xml ./
COPY .mvn .mvn
COPY src/main src/main
# Lint and tests belong to ./mvnw verify.
RUN --mount=type=cache,target=/root/.m2 mvn -B -q -Dquick -Dmaven.test.skip package
# Plain jars start sooner and take less memory than nested ones.
RUN java -Djarmode=tools -jar target/prorata.jar extract --destination app

FROM eclipse-temurin:17-jre-jammy
RUN useradd --uid 10001 --user-group --no-create-home --shell /usr/sbin/nologin prorata \
    && install -d -o prorata -g prorata -m 700 /data
COPY --from=build /build/app /opt/prorata
COPY --chmod=755 src/main/docker/prorata /usr/local/bin/prorata
ENV PRORATA_DATA_DIR=/data PRORATA_HOST=0.0.0.0
USER prorata
EXPOSE 8080
CMD ["prorata", "serve"]
