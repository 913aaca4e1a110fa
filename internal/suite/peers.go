package suite

func testPeers([]*subject, Options) {}
