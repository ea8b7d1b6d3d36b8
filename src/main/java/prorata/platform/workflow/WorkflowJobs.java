package prorata.platform.workflow;

import java.time.Duration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import prorata.platform.jobs.Job;
import prorata.platform.settings.Settings;

@Configuration(proxyBeanMethods = false)
class WorkflowJobs {
    @Bean
    Job workflowWorker(WorkflowWorkers workers, Settings settings) {
        return new Job("workflow", Duration.ofNanos(1), WorkflowWorkers.count(settings), workers::workOrWait);
    }

    @Bean
    Job workflowSweeper(WorkflowWorkers workers, Settings settings) {
        return new Job("sweeper", Duration.ofSeconds(1), Math.min(1, WorkflowWorkers.count(settings)), workers::sweep);
    }
}
