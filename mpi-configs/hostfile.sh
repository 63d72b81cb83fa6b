#!/bin/bash
{{surroundings}}
# Case: {{title}}

{{functions}}

run {{command}} --hosts {{hosts}}
exit $status
