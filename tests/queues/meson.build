test('queues', executable('test-queues', files('queues_test.cpp'), dependencies: test_dep, override_options: test_options))
