def test_without_the_flag_there_is_no_http_port_and_its_stack_is_not_loaded(server):
    assert "http_port" not in server.events("listening")[0]
    loaded = [each.path for each in server.family()[0].memory_maps()]
    assert any("/grpc/" in path for path in loaded)
    assert not any("/aiohttp/" in path for path in loaded)
