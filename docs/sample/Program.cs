using Lamps;

return await new StationProgram()
    .AddDevice("lamp", link => new Lamp(link), defects => new SimulatedLamp(defects), defects: ["slow-fan", "stuck-on"])
    .AddStep("fan.read", with => new ReadFan(with), typeof(Lamp))
    .RunAsync(args);
