<!-- Logs go to standard error, which leaves standard output to a command's result. -->
<configuration>
  <springProfile name="!json-logs">
    <appender name="log" class="ch.qos.logback.core.ConsoleAppender">
      <target>System.err</target>
      <encoder>
        <!-- Control characters in a message are replaced, so that nobody's text can forge a line. -->
        <pattern>%d{yyyy-MM-dd'T'HH:mm:ss.SSSXXX,UTC} %-5level [%X{request_id:-}] %logger{0}: %replace(%msg){'\p{Cntrl}',' '}%n%ex</pattern>
        <charset>UTF-8</charset>
      </encoder>
    </appender>
  </springProfile>
  <springProfile name="json-logs">
    <appender name="log" class="ch.qos.logback.core.ConsoleAppender">
      <target>System.err</target>
      <encoder class="org.springframework.boot.logging.logback.StructuredLogEncoder">
        <format>logstash</format>
        <charset>UTF-8</charset>
      </encoder>
    </appender>
  </springProfile>
  <root>
    <appender-ref ref="log"/>
  </root>
</configuration>
