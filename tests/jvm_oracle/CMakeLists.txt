hindsight_python_command(jvm_oracle -m jvm_oracle --count 60)
