hindsight_python_command(acceptance_classes ${CMAKE_CURRENT_SOURCE_DIR}/run.py --certify)
hindsight_python_command(acceptance_dex ${CMAKE_CURRENT_SOURCE_DIR}/run.py --dex)
