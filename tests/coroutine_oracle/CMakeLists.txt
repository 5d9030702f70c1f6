hindsight_python_command(coroutine_oracle ${CMAKE_CURRENT_SOURCE_DIR}/run.py --first 3 --programs 3)
