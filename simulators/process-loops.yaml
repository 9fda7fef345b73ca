# 133 process loops: lags, dead times, integrators and inverse responses. This is a family, for studies.
# They follow the PID test batch of Åström and Hägglund, Revisiting the Ziegler-Nichols step response method (2004).
# Time is in samples, with 20 in a period of the phase crossover. The gain is at least 0.2 there, and at least 1 at rest.
# Each PID was optimised for its loop on this cost and scenario.
outputs: 1
inputs: 1
sampleTime: 1
sensorNoise: 0.02
cost: {Q: 1, R: 0.05}
limits: {input: {min: -5, max: 5}}
scenario:
  steps: 4000
  setpoint: {every: 400, min: -1, max: 1}
  load: {every: 400, from: 200, min: -1, max: 1}
lqg: {loadWalk: 0.040824829046386304}   # the true variance of the load's steps, 1/600 a sample
members:
  P1-0.02:
    transfer: {numerator: [5.09706153885], denominator: [1.0, 5.09706153885], delay: 10}
    pid: {kp: 0.6166, ki: 0.07407, kd: 1.518, setpointWeight: 0.994, filter: 0.7131}
  P1-0.05:
    transfer: {numerator: [2.0988425899], denominator: [1.0, 2.0988425899], delay: 10}
    pid: {kp: 0.5813, ki: 0.07441, kd: 1.361, setpointWeight: 1.068, filter: 0.6438}
  P1-0.1:
    transfer: {numerator: [1.09698293774], denominator: [1.0, 1.09698293774], delay: 9}
    pid: {kp: 0.5531, ki: 0.08264, kd: 1.08, setpointWeight: 1.168, filter: 0.4208}
  P1-0.2:
    transfer: {numerator: [0.591656822803], denominator: [1.0, 0.591656822803], delay: 8}
    pid: {kp: 0.6036, ki: 0.09396, kd: 1.232, setpointWeight: 1.153, filter: 0.1797}
  P1-0.3:
    transfer: {numerator: [0.419014081255], denominator: [1.0, 0.419014081255], delay: 8}
    pid: {kp: 0.67, ki: 0.09587, kd: 1.567, setpointWeight: 1.1, filter: 0.1213}
  P1-0.5:
    transfer: {numerator: [0.274492111739], denominator: [1.0, 0.274492111739], delay: 7}
    pid: {kp: 0.861, ki: 0.1123, kd: 2.047, setpointWeight: 0.9913, filter: 0.08398}
  P1-0.7:
    transfer: {numerator: [0.208114256918], denominator: [1.0, 0.208114256918], delay: 7}
    pid: {kp: 1.017, ki: 0.1156, kd: 2.581, setpointWeight: 0.9282, filter: 0.1117}
  P1-1:
    transfer: {numerator: [0.154756846938], denominator: [1.0, 0.154756846938], delay: 6}
    pid: {kp: 1.359, ki: 0.1394, kd: 3.119, setpointWeight: 0.8477, filter: 0.1544}
  P1-1.3:
    transfer: {numerator: [0.124038504205], denominator: [1.0, 0.124038504205], delay: 6}
    pid: {kp: 1.589, ki: 0.1435, kd: 3.828, setpointWeight: 0.807, filter: 0.2353}
  P1-1.5:
    transfer: {numerator: [0.109776306269], denominator: [1.0, 0.109776306269], delay: 6}
    pid: {kp: 1.738, ki: 0.1457, kd: 4.217, setpointWeight: 0.7888, filter: 0.2583}
  P1-2:
    transfer: {numerator: [0.0855105848947], denominator: [1.0, 0.0855105848947], delay: 6}
    pid: {kp: 2.076, ki: 0.1504, kd: 5.268, setpointWeight: 0.7492, filter: 0.3446}
  P1-4:
    transfer: {numerator: [0.0634945965512], denominator: [1.0, 0.0457498717936], delay: 5}
    pid: {kp: 2.859, ki: 0.1721, kd: 6.665, setpointWeight: 0.6351, filter: 0.4458}
  P1-6:
    transfer: {numerator: [0.0631438644238], denominator: [1.0, 0.0313471904389], delay: 5}
    pid: {kp: 2.908, ki: 0.1654, kd: 6.848, setpointWeight: 0.5885, filter: 0.4286}
  P1-8:
    transfer: {numerator: [0.0630124233614], denominator: [1.0, 0.0238347107422], delay: 5}
    pid: {kp: 2.938, ki: 0.1618, kd: 6.966, setpointWeight: 0.563, filter: 0.4239}
  P1-10:
    transfer: {numerator: [0.0629495440906], denominator: [1.0, 0.0192375549207], delay: 5}
    pid: {kp: 2.953, ki: 0.1595, kd: 7.016, setpointWeight: 0.5497, filter: 0.4178}
  P1-20:
    transfer: {numerator: [0.062862408213], denominator: [1.0, 0.00979873194047], delay: 5}
    pid: {kp: 2.983, ki: 0.1547, kd: 7.153, setpointWeight: 0.521, filter: 0.4072}
  P1-50:
    transfer: {numerator: [0.0628368625507], denominator: [1.0, 0.00396716138801], delay: 5}
    pid: {kp: 3.006, ki: 0.1523, kd: 7.237, setpointWeight: 0.5025, filter: 0.3987}
  P1-100:
    transfer: {numerator: [0.0628331156129], denominator: [1.0, 0.00199158970526], delay: 5}
    pid: {kp: 3.013, ki: 0.151, kd: 7.229, setpointWeight: 0.4968, filter: 0.3958}
  P1-200:
    transfer: {numerator: [0.0628321697286], denominator: [1.0, 0.000997401178495], delay: 5}
    pid: {kp: 3.015, ki: 0.1506, kd: 7.276, setpointWeight: 0.4937, filter: 0.3955}
  P1-500:
    transfer: {numerator: [0.0628319039006], denominator: [1.0, 0.000399604038216], delay: 5}
    pid: {kp: 3.021, ki: 0.1506, kd: 7.265, setpointWeight: 0.4912, filter: 0.3934}
  P1-1000:
    transfer: {numerator: [0.062831865779], denominator: [1.0, 0.000199802019108], delay: 5}
    pid: {kp: 3.022, ki: 0.1502, kd: 7.263, setpointWeight: 0.4917, filter: 0.3926}
  P2-0.01:
    transfer: {numerator: [103.920145323], denominator: [1.0, 20.3882461554, 103.920145323], delay: 10}
    pid: {kp: 0.6186, ki: 0.07402, kd: 1.528, setpointWeight: 0.9916, filter: 0.7163}
  P2-0.02:
    transfer: {numerator: [27.0047246901], denominator: [1.0, 10.3932140727, 27.0047246901], delay: 10}
    pid: {kp: 0.6057, ki: 0.07415, kd: 1.477, setpointWeight: 1.015, filter: 0.6973}
  P2-0.05:
    transfer: {numerator: [4.82902814625], denominator: [1.0, 4.39500996415, 4.82902814625], delay: 9}
    pid: {kp: 0.5144, ki: 0.08064, kd: 0.6271, setpointWeight: 1.261, filter: 0.1354}
  P2-0.1:
    transfer: {numerator: [1.42757766748], denominator: [1.0, 2.38962563385, 1.42757766748], delay: 8}
    pid: {kp: 0.5599, ki: 0.0923, kd: 1.078, setpointWeight: 1.206, filter: 8.66e-06}
  P2-0.2:
    transfer: {numerator: [0.472432486637], denominator: [1.0, 1.37467448749, 0.472432486637], delay: 7}
    pid: {kp: 0.6604, ki: 0.1043, kd: 1.721, setpointWeight: 1.106, filter: 2.218e-09}
  P2-0.3:
    transfer: {numerator: [0.262698284034], denominator: [1.0, 1.02508201435, 0.262698284034], delay: 7}
    pid: {kp: 0.7396, ki: 0.1028, kd: 2.191, setpointWeight: 1.052, filter: 1.589e-09}
  P2-0.5:
    transfer: {numerator: [0.133309081676], denominator: [1.0, 0.730230324421, 0.133309081676], delay: 5}
    pid: {kp: 1.055, ki: 0.1348, kd: 2.918, setpointWeight: 0.9357, filter: 2.995e-09}
  P2-0.7:
    transfer: {numerator: [0.0878827554817], denominator: [1.0, 0.592900516045, 0.0878827554817], delay: 5}
    pid: {kp: 1.22, ki: 0.1336, kd: 3.63, setpointWeight: 0.8948, filter: 0.01294}
  P2-1:
    transfer: {numerator: [0.0577430534186], denominator: [1.0, 0.480595686284, 0.0577430534186], delay: 4}
    pid: {kp: 1.622, ki: 0.157, kd: 4.82, setpointWeight: 0.8319, filter: 0.1628}
  P2-1.3:
    transfer: {numerator: [0.042885753082], denominator: [1.0, 0.414177513064, 0.042885753082], delay: 4}
    pid: {kp: 1.805, ki: 0.1548, kd: 5.907, setpointWeight: 0.806, filter: 0.252}
  P2-1.5:
    transfer: {numerator: [0.0365861935251], denominator: [1.0, 0.382550354986, 0.0365861935251], delay: 3}
    pid: {kp: 2.229, ki: 0.186, kd: 6.817, setpointWeight: 0.7729, filter: 0.3446}
  P2-2:
    transfer: {numerator: [0.0267202030493], denominator: [1.0, 0.326926310041, 0.0267202030493], delay: 3}
    pid: {kp: 2.471, ki: 0.181, kd: 8.551, setpointWeight: 0.7476, filter: 0.4334}
  P2-4:
    transfer: {numerator: [0.0223096623412], denominator: [1.0, 0.226735684841, 0.0128522676951], delay: 2}
    pid: {kp: 2.836, ki: 0.1925, kd: 10.85, setpointWeight: 0.6385, filter: 0.4711}
  P2-6:
    transfer: {numerator: [0.0214293665488], denominator: [1.0, 0.183856343193, 0.00845078873304], delay: 2}
    pid: {kp: 2.725, ki: 0.1801, kd: 11.47, setpointWeight: 0.6, filter: 0.442}
  P2-8:
    transfer: {numerator: [0.0209976987966], denominator: [1.0, 0.15864992874, 0.00629244997229], delay: 2}
    pid: {kp: 2.639, ki: 0.1717, kd: 11.84, setpointWeight: 0.582, filter: 0.4224}
  P2-10:
    transfer: {numerator: [0.0207420443983], denominator: [1.0, 0.141621721225, 0.00501417798067], delay: 1}
    pid: {kp: 3.22, ki: 0.216, kd: 13.52, setpointWeight: 0.5738, filter: 0.5207}
  P2-20:
    transfer: {numerator: [0.0202365675371], denominator: [1.0, 0.0997355237573, 0.00248679367479], delay: 1}
    pid: {kp: 3.04, ki: 0.2022, kd: 14.17, setpointWeight: 0.5539, filter: 0.4903}
  P2-50:
    transfer: {numerator: [0.0199370377005], denominator: [1.0, 0.0629013351646, 0.000989144491374], delay: 1}
    pid: {kp: 2.866, ki: 0.1906, kd: 14.77, setpointWeight: 0.5378, filter: 0.4612}
  P2-100:
    transfer: {numerator: [0.0198379571279], denominator: [1.0, 0.0444405953509, 0.000493741628786], delay: 0}
    pid: {kp: 3.568, ki: 0.2442, kd: 17.9, setpointWeight: 0.5458, filter: 0.5995}
  P2-200:
    transfer: {numerator: [0.019788579555], denominator: [1.0, 0.0314231611532, 0.000246853764215], delay: 0}
    pid: {kp: 3.492, ki: 0.2389, kd: 18.09, setpointWeight: 0.5435, filter: 0.5925}
  P2-500:
    transfer: {numerator: [0.0197589416484], denominator: [1.0, 0.0198659740585, 9.86642313228e-05], delay: 0}
    pid: {kp: 3.423, ki: 0.2346, kd: 18.22, setpointWeight: 0.5443, filter: 0.5844}
  P3-0.005:
    transfer: {numerator: [0.0123410013843], denominator: [1.0, 0.626749859559, 0.0986918092106, 0.000152724815591], delay: 0}
    pid: {kp: 3.096, ki: 0.1941, kd: 12.34, setpointWeight: 0.5428, filter: 0.4519}
  P3-0.01:
    transfer: {numerator: [0.012271729009], denominator: [1.0, 0.62473513332, 0.0985371318881, 0.000300261478037], delay: 0}
    pid: {kp: 3.082, ki: 0.1935, kd: 12.35, setpointWeight: 0.5457, filter: 0.4528}
  P3-0.02:
    transfer: {numerator: [0.0121659737298], denominator: [1.0, 0.622259085628, 0.0986899873621, 0.00058464148226], delay: 0}
    pid: {kp: 3.072, ki: 0.1939, kd: 12.31, setpointWeight: 0.5501, filter: 0.4532}
  P3-0.05:
    transfer: {numerator: [0.0118502869021], denominator: [1.0, 0.613951025921, 0.0986625695306, 0.00134310389763], delay: 0}
    pid: {kp: 3.029, ki: 0.193, kd: 12.25, setpointWeight: 0.565, filter: 0.4576}
  P3-0.1:
    transfer: {numerator: [0.0114136036464], denominator: [1.0, 0.602100748955, 0.0986463433722, 0.00235694592167], delay: 0}
    pid: {kp: 2.982, ki: 0.195, kd: 12.23, setpointWeight: 0.5824, filter: 0.4627}
  P3-0.2:
    transfer: {numerator: [0.0107758390264], denominator: [1.0, 0.583771055269, 0.098575227884, 0.00373671200034], delay: 0}
    pid: {kp: 2.898, ki: 0.1962, kd: 12.1, setpointWeight: 0.6135, filter: 0.4687}
  P3-0.5:
    transfer: {numerator: [0.00986339903741], denominator: [1.0, 0.555162185824, 0.098625616822, 0.00547532130131], delay: 0}
    pid: {kp: 2.781, ki: 0.1983, kd: 11.85, setpointWeight: 0.662, filter: 0.4753}
  P3-2:
    transfer: {numerator: [0.00998302410704], denominator: [1.0, 0.561926959074, 0.098675596042, 0.00554484776187], delay: 0}
    pid: {kp: 2.778, ki: 0.1982, kd: 11.91, setpointWeight: 0.6625, filter: 0.4785}
  P3-5:
    transfer: {numerator: [0.0122305070339], denominator: [1.0, 0.662564111833, 0.098549045412, 0.00423993900944], delay: 0}
    pid: {kp: 2.893, ki: 0.1983, kd: 12.7, setpointWeight: 0.6147, filter: 0.4788}
  P3-10:
    transfer: {numerator: [0.0155847459004], denominator: [1.0, 0.822112248527, 0.0985641634219, 0.0032155081752], delay: 0}
    pid: {kp: 2.986, ki: 0.2017, kd: 13.66, setpointWeight: 0.5804, filter: 0.4892}
  P4-3:
    transfer: {numerator: [0.00954186654945], denominator: [1.0, 0.543714765808, 0.0985419155192, 0.00595318827987], delay: 0}
    pid: {kp: 2.741, ki: 0.1959, kd: 11.72, setpointWeight: 0.685, filter: 0.4761}
  P4-4:
    transfer: {numerator: [0.00972298220208], denominator: [1.0, 1.25605849191, 0.591631100666, 0.123853878012, 0.00972298220208], delay: 0}
    pid: {kp: 2.228, ki: 0.1859, kd: 8.308, setpointWeight: 0.8022, filter: 0.3821}
  P4-5:
    transfer: {numerator: [0.0150573783611], denominator: [1.0, 2.16032890764, 1.86680839568, 0.806584028441, 0.174248679308, 0.0150573783611], delay: 0}
    pid: {kp: 1.721, ki: 0.1683, kd: 6.01, setpointWeight: 0.8542, filter: 0.2221}
  P4-6:
    transfer: {numerator: [0.0259357753743], denominator: [1.0, 3.26438311706, 4.44008213955, 3.22091759437, 1.31428862706, 0.286022773675, 0.0259357753743], delay: 0}
    pid: {kp: 1.427, ki: 0.1549, kd: 4.801, setpointWeight: 0.8925, filter: 0.1095}
  P4-7:
    transfer: {numerator: [0.0502110275175], denominator: [1.0, 4.56560055893, 8.93344648446, 9.71108291967, 6.33384651513, 2.47866970197, 0.538886465559, 0.0502110275175], delay: 0}
    pid: {kp: 1.241, ki: 0.145, kd: 4.056, setpointWeight: 0.9237, filter: 0.02766}
  P4-8:
    transfer: {numerator: [0.109345013252], denominator: [1.0, 6.06652315657, 16.101182654, 24.4195493547, 23.1471502552, 14.0422723032, 5.32423563112, 1.15355709811, 0.109345013252], delay: 0}
    pid: {kp: 1.112, ki: 0.1375, kd: 3.597, setpointWeight: 0.9484, filter: 4.159e-09}
  P5-0.1:
    transfer: {numerator: [0.214218159542], denominator: [1.0, 11.0297058803, 11.049537444, 1.08708543503, 0.00971403112728], delay: 0}
    pid: {kp: 3.101, ki: 0.2032, kd: 14.23, setpointWeight: 0.5447, filter: 0.4906}
  P5-0.2:
    transfer: {numerator: [0.0588195051857], denominator: [1.0, 4.38000363621, 3.17690912099, 0.431602776112, 0.0097100064142], delay: 0}
    pid: {kp: 2.986, ki: 0.1953, kd: 12.71, setpointWeight: 0.574, filter: 0.4659}
  P5-0.3:
    transfer: {numerator: [0.0288693535424], denominator: [1.0, 2.70773375382, 1.65971978069, 0.266957385311, 0.00972012751803], delay: 0}
    pid: {kp: 2.883, ki: 0.191, kd: 11.78, setpointWeight: 0.6014, filter: 0.4613}
  P5-0.4:
    transfer: {numerator: [0.0181342331603], denominator: [1.0, 2.01653574, 1.11604672229, 0.198987453847, 0.00973732224746], delay: 0}
    pid: {kp: 2.774, ki: 0.1903, kd: 11.04, setpointWeight: 0.6472, filter: 0.46}
  P5-0.5:
    transfer: {numerator: [0.0131408446696], denominator: [1.0, 1.66548655747, 0.862974147192, 0.164259639039, 0.00972701229352], delay: 0}
    pid: {kp: 2.677, ki: 0.1899, kd: 10.43, setpointWeight: 0.6976, filter: 0.4621}
  P5-0.6:
    transfer: {numerator: [0.0105154273305], denominator: [1.0, 1.46995829248, 0.729858168887, 0.144894201819, 0.00971610027909], delay: 0}
    pid: {kp: 2.596, ki: 0.1905, kd: 9.952, setpointWeight: 0.7455, filter: 0.465}
  P5-0.7:
    transfer: {numerator: [0.00971876879739], denominator: [1.0, 1.35797239747, 0.656507857806, 0.133874101105, 0.00971876879739], delay: 0}
    pid: {kp: 2.455, ki: 0.1891, kd: 9.274, setpointWeight: 0.7778, filter: 0.4408}
  P5-0.8:
    transfer: {numerator: [0.00973328788441], denominator: [1.0, 1.29582473282, 0.616855561752, 0.127842733865, 0.00973328788441], delay: 0}
    pid: {kp: 2.32, ki: 0.1876, kd: 8.672, setpointWeight: 0.7933, filter: 0.4056}
  P5-0.9:
    transfer: {numerator: [0.00972622773479], denominator: [1.0, 1.26489512914, 0.597220991167, 0.124746031157, 0.00972622773479], delay: 0}
    pid: {kp: 2.25, ki: 0.1862, kd: 8.398, setpointWeight: 0.8013, filter: 0.3874}
  P6-0.01:
    transfer: {numerator: [0.0198389405912], denominator: [1.0, 0.0316202047725, 0.0], delay: 0}
    pid: {kp: 3.503, ki: 0.2393, kd: 18.04, setpointWeight: 0.5396, filter: 0.5915}
  P6-0.02:
    transfer: {numerator: [0.0199409219636], denominator: [1.0, 0.0450270813544, 0.0], delay: 0}
    pid: {kp: 3.59, ki: 0.2436, kd: 17.84, setpointWeight: 0.5421, filter: 0.5978}
  P6-0.05:
    transfer: {numerator: [0.0202601151151], denominator: [1.0, 0.072648435717, 0.0], delay: 1}
    pid: {kp: 2.945, ki: 0.1918, kd: 14.57, setpointWeight: 0.5291, filter: 0.4636}
  P6-0.1:
    transfer: {numerator: [0.0208451096875], denominator: [1.0, 0.106624587313, 0.0], delay: 1}
    pid: {kp: 3.144, ki: 0.2018, kd: 14.0, setpointWeight: 0.5295, filter: 0.485}
  P6-0.3:
    transfer: {numerator: [0.0241048921573], denominator: [1.0, 0.220192150336, 0.0], delay: 2}
    pid: {kp: 3.011, ki: 0.1773, kd: 11.05, setpointWeight: 0.5175, filter: 0.4162}
  P6-0.5:
    transfer: {numerator: [0.0302641623678], denominator: [1.0, 0.36511516221, 0.0], delay: 3}
    pid: {kp: 2.908, ki: 0.1575, kd: 9.263, setpointWeight: 0.5067, filter: 0.373}
  P6-0.7:
    transfer: {numerator: [0.0455148485131], denominator: [1.0, 0.652722551782, 0.0], delay: 4}
    pid: {kp: 2.878, ki: 0.1456, kd: 8.18, setpointWeight: 0.4957, filter: 0.3544}
  P6-0.9:
    transfer: {numerator: [0.127081686292], denominator: [1.0, 1.99802019108, 0.0], delay: 5}
    pid: {kp: 2.88, ki: 0.1394, kd: 7.658, setpointWeight: 0.4895, filter: 0.3579}
  P6-1:
    transfer: {numerator: [0.0628318530718], denominator: [1.0, 0.0], delay: 5}
    pid: {kp: 3.02, ki: 0.1502, kd: 7.27, setpointWeight: 0.491, filter: 0.3933}
  P7-1-0.01:
    transfer: {numerator: [0.0198385241505], denominator: [1.0, 0.044567446776, 0.000496551788845], delay: 0}
    pid: {kp: 3.582, ki: 0.2439, kd: 17.88, setpointWeight: 0.5445, filter: 0.5979}
  P7-1-0.02:
    transfer: {numerator: [0.0199392370814], denominator: [1.0, 0.0632468626479, 0.000999939374072], delay: 1}
    pid: {kp: 2.861, ki: 0.1904, kd: 14.76, setpointWeight: 0.5384, filter: 0.4613}
  P7-1-0.05:
    transfer: {numerator: [0.0202502581127], denominator: [1.0, 0.101067350042, 0.00255197338126], delay: 1}
    pid: {kp: 3.048, ki: 0.2024, kd: 14.12, setpointWeight: 0.552, filter: 0.492}
  P7-1-0.1:
    transfer: {numerator: [0.020801567183], denominator: [1.0, 0.145583100448, 0.0052839321946], delay: 1}
    pid: {kp: 3.222, ki: 0.2167, kd: 13.45, setpointWeight: 0.5775, filter: 0.5233}
  P7-1-0.3:
    transfer: {numerator: [0.0236541060572], denominator: [1.0, 0.276917724377, 0.0185738402256], delay: 3}
    pid: {kp: 2.481, ki: 0.1682, kd: 9.519, setpointWeight: 0.6911, filter: 0.4318}
  P7-1-0.5:
    transfer: {numerator: [0.0381618781976], denominator: [1.0, 0.414401317432, 0.0381618781976], delay: 4}
    pid: {kp: 1.977, ki: 0.1561, kd: 6.522, setpointWeight: 0.7858, filter: 0.3097}
  P7-1-0.7:
    transfer: {numerator: [0.0756969690884], denominator: [1.0, 0.653013215179, 0.0756969690884], delay: 5}
    pid: {kp: 1.524, ki: 0.14, kd: 4.439, setpointWeight: 0.8316, filter: 0.1405}
  P7-1-0.9:
    transfer: {numerator: [0.239111104412], denominator: [1.0, 1.70095395687, 0.239111104412], delay: 6}
    pid: {kp: 1.328, ki: 0.1318, kd: 3.417, setpointWeight: 0.8552, filter: 0.05948}
  P7-1-1:
    transfer: {numerator: [0.154756846938], denominator: [1.0, 0.154756846938], delay: 6}
    pid: {kp: 1.359, ki: 0.1394, kd: 3.119, setpointWeight: 0.8477, filter: 0.1544}
  P7-2-0.01:
    transfer: {numerator: [0.0198222077727], denominator: [1.0, 0.0386149850253, 0.000330243710432], delay: 0}
    pid: {kp: 3.539, ki: 0.2423, kd: 18.0, setpointWeight: 0.5434, filter: 0.597}
  P7-2-0.02:
    transfer: {numerator: [0.0199069792639], denominator: [1.0, 0.0548479077445, 0.000663962687327], delay: 1}
    pid: {kp: 2.82, ki: 0.1869, kd: 14.84, setpointWeight: 0.535, filter: 0.4522}
  P7-2-0.05:
    transfer: {numerator: [0.0201724566412], denominator: [1.0, 0.087885714476, 0.00168634389394], delay: 1}
    pid: {kp: 2.995, ki: 0.1978, kd: 14.31, setpointWeight: 0.5455, filter: 0.4795}
  P7-2-0.1:
    transfer: {numerator: [0.0206556400838], denominator: [1.0, 0.127211204714, 0.00346359608666], delay: 1}
    pid: {kp: 3.162, ki: 0.2095, kd: 13.67, setpointWeight: 0.5612, filter: 0.508}
  P7-2-0.3:
    transfer: {numerator: [0.0233447107043], denominator: [1.0, 0.248162183197, 0.0118269213768], delay: 2}
    pid: {kp: 2.935, ki: 0.1946, kd: 10.57, setpointWeight: 0.6205, filter: 0.4714}
  P7-2-0.5:
    transfer: {numerator: [0.028487525605], denominator: [1.0, 0.385646932593, 0.0237957690589], delay: 3}
    pid: {kp: 2.734, ki: 0.1832, kd: 8.63, setpointWeight: 0.6871, filter: 0.4513}
  P7-2-0.7:
    transfer: {numerator: [0.046446018947], denominator: [1.0, 0.639921141274, 0.046446018947], delay: 4}
    pid: {kp: 2.458, ki: 0.1727, kd: 6.711, setpointWeight: 0.7357, filter: 0.3942}
  P7-2-0.9:
    transfer: {numerator: [0.146005679472], denominator: [1.0, 1.7942756846, 0.146005679472], delay: 5}
    pid: {kp: 2.22, ki: 0.1645, kd: 5.286, setpointWeight: 0.7453, filter: 0.3219}
  P7-2-1:
    transfer: {numerator: [0.0855105848947], denominator: [1.0, 0.0855105848947], delay: 6}
    pid: {kp: 2.076, ki: 0.1504, kd: 5.268, setpointWeight: 0.7492, filter: 0.3446}
  P7-5-0.01:
    transfer: {numerator: [0.0198256495676], denominator: [1.0, 0.0345837032603, 0.000165004028122], delay: 0}
    pid: {kp: 3.517, ki: 0.2401, kd: 18.02, setpointWeight: 0.5431, filter: 0.5944}
  P7-5-0.02:
    transfer: {numerator: [0.0199140223641], denominator: [1.0, 0.0491648792264, 0.000331210171357], delay: 0}
    pid: {kp: 3.61, ki: 0.2453, kd: 17.78, setpointWeight: 0.5434, filter: 0.6004}
  P7-5-0.05:
    transfer: {numerator: [0.0201919789724], denominator: [1.0, 0.0790538870332, 0.000838505925048], delay: 1}
    pid: {kp: 2.965, ki: 0.1952, kd: 14.48, setpointWeight: 0.5357, filter: 0.4712}
  P7-5-0.1:
    transfer: {numerator: [0.020703259437], denominator: [1.0, 0.115236317255, 0.00171667163646], delay: 1}
    pid: {kp: 3.145, ki: 0.2054, kd: 13.86, setpointWeight: 0.5437, filter: 0.4965}
  P7-5-0.3:
    transfer: {numerator: [0.0235910433909], denominator: [1.0, 0.231210037432, 0.00575879608903], delay: 2}
    pid: {kp: 2.963, ki: 0.1853, kd: 10.87, setpointWeight: 0.5666, filter: 0.4464}
  P7-5-0.5:
    transfer: {numerator: [0.0291581576174], denominator: [1.0, 0.371725670526, 0.0114198325725], delay: 3}
    pid: {kp: 2.818, ki: 0.169, kd: 9.005, setpointWeight: 0.5872, filter: 0.4158}
  P7-5-0.7:
    transfer: {numerator: [0.0432071878083], denominator: [1.0, 0.642960781569, 0.0220753951568], delay: 4}
    pid: {kp: 2.761, ki: 0.16, kd: 7.814, setpointWeight: 0.6016, filter: 0.4061}
  P7-5-0.9:
    transfer: {numerator: [0.119238669472], denominator: [1.0, 1.89539636962, 0.0690605036133], delay: 5}
    pid: {kp: 2.753, ki: 0.1558, kd: 7.155, setpointWeight: 0.6086, filter: 0.4121}
  P7-5-1:
    transfer: {numerator: [0.0632706826661], denominator: [1.0, 0.0371945979274], delay: 5}
    pid: {kp: 2.887, ki: 0.168, kd: 6.777, setpointWeight: 0.6064, filter: 0.4376}
  P7-10-0.01:
    transfer: {numerator: [0.0198308092228], denominator: [1.0, 0.0331369376428, 9.00045678038e-05], delay: 0}
    pid: {kp: 3.514, ki: 0.2404, kd: 18.09, setpointWeight: 0.5419, filter: 0.5934}
  P7-10-0.02:
    transfer: {numerator: [0.0199244946679], denominator: [1.0, 0.0471439684142, 0.000180664852031], delay: 0}
    pid: {kp: 3.604, ki: 0.2453, kd: 17.79, setpointWeight: 0.542, filter: 0.5988}
  P7-10-0.05:
    transfer: {numerator: [0.0202186126747], denominator: [1.0, 0.0759172357724, 0.000456642301283], delay: 1}
    pid: {kp: 2.955, ki: 0.1936, kd: 14.48, setpointWeight: 0.532, filter: 0.4671}
  P7-10-0.1:
    transfer: {numerator: [0.0207592233993], denominator: [1.0, 0.111002781436, 0.000933377303086], delay: 1}
    pid: {kp: 3.14, ki: 0.2035, kd: 13.93, setpointWeight: 0.5372, filter: 0.4902}
  P7-10-0.3:
    transfer: {numerator: [0.0237978418499], denominator: [1.0, 0.22557221825, 0.00311101213663], delay: 2}
    pid: {kp: 2.985, ki: 0.1818, kd: 10.95, setpointWeight: 0.543, filter: 0.4317}
  P7-10-0.5:
    transfer: {numerator: [0.0296160059352], denominator: [1.0, 0.367933360798, 0.00613945387702], delay: 3}
    pid: {kp: 2.86, ki: 0.1637, kd: 9.14, setpointWeight: 0.5477, filter: 0.3977}
  P7-10-0.7:
    transfer: {numerator: [0.0441970407488], denominator: [1.0, 0.646793791751, 0.011829829646], delay: 4}
    pid: {kp: 2.812, ki: 0.1527, kd: 7.996, setpointWeight: 0.5515, filter: 0.3828}
  P7-10-0.9:
    transfer: {numerator: [0.122607035273], denominator: [1.0, 1.9414278104, 0.0369487495636], delay: 5}
    pid: {kp: 2.814, ki: 0.1478, kd: 7.407, setpointWeight: 0.5494, filter: 0.3881}
  P7-10-1:
    transfer: {numerator: [0.0629495440906], denominator: [1.0, 0.0192375549207], delay: 5}
    pid: {kp: 2.953, ki: 0.1595, kd: 7.016, setpointWeight: 0.5497, filter: 0.4178}
  P8-0.1:
    transfer: {numerator: [-0.00509413892877, 0.0103602600746], denominator: [1.0, 0.610128240679, 0.124085490025, 0.00841200685807], delay: 0}
    pid: {kp: 2.646, ki: 0.1938, kd: 10.7, setpointWeight: 0.7176, filter: 0.4673}
  P8-0.2:
    transfer: {numerator: [-0.00986929404837, 0.0109573608884], denominator: [1.0, 0.666148612135, 0.14791799115, 0.0109483738349], delay: 0}
    pid: {kp: 2.561, ki: 0.1897, kd: 9.875, setpointWeight: 0.757, filter: 0.4617}
  P8-0.3:
    transfer: {numerator: [-0.0170459417534, 0.0135440833604], denominator: [1.0, 0.71510716162, 0.170459417534, 0.0135440833604], delay: 0}
    pid: {kp: 2.295, ki: 0.1818, kd: 8.359, setpointWeight: 0.7727, filter: 0.3841}
  P8-0.4:
    transfer: {numerator: [-0.0255246465362, 0.0161194276784], denominator: [1.0, 0.757828837578, 0.191434849022, 0.0161194276784], delay: 0}
    pid: {kp: 2.066, ki: 0.1737, kd: 7.22, setpointWeight: 0.784, filter: 0.3055}
  P8-0.5:
    transfer: {numerator: [-0.0352021954357, 0.0186809783913], denominator: [1.0, 0.796014772377, 0.211213172614, 0.0186809783913], delay: 0}
    pid: {kp: 1.867, ki: 0.1653, kd: 6.31, setpointWeight: 0.7932, filter: 0.2273}
  P8-0.6:
    transfer: {numerator: [-0.0460098688978, 0.0212348705623], denominator: [1.0, 0.830751487189, 0.230049344489, 0.0212348705623], delay: 0}
    pid: {kp: 1.693, ki: 0.1567, kd: 5.581, setpointWeight: 0.8038, filter: 0.1533}
  P8-0.7:
    transfer: {numerator: [-0.0578093099529, 0.023732834903], denominator: [1.0, 0.862126763612, 0.247754185512, 0.023732834903], delay: 0}
    pid: {kp: 1.542, ki: 0.1485, kd: 4.979, setpointWeight: 0.814, filter: 0.08057}
  P8-0.8:
    transfer: {numerator: [-0.070581312878, 0.0262059325019], denominator: [1.0, 0.891089091998, 0.264679923293, 0.0262059325019], delay: 0}
    pid: {kp: 1.41, ki: 0.1407, kd: 4.474, setpointWeight: 0.8248, filter: 0.01061}
  P8-0.9:
    transfer: {numerator: [-0.0841477009451, 0.028589043014], denominator: [1.0, 0.91732055981, 0.280492336484, 0.028589043014], delay: 0}
    pid: {kp: 1.286, ki: 0.1327, kd: 4.113, setpointWeight: 0.8361, filter: 4.143e-11}
  P8-1:
    transfer: {numerator: [-0.0986051834443, 0.030963469503], denominator: [1.0, 0.942043868935, 0.295815550333, 0.030963469503], delay: 0}
    pid: {kp: 1.177, ki: 0.1251, kd: 3.786, setpointWeight: 0.8496, filter: 4.229e-09}
  P8-1.1:
    transfer: {numerator: [-0.113839356081, 0.03329274605], denominator: [1.0, 0.965097359539, 0.310470971129, 0.03329274605], delay: 0}
    pid: {kp: 1.082, ki: 0.118, kd: 3.487, setpointWeight: 0.8652, filter: 5.329e-11}
  P9-0.1:
    transfer: {numerator: [0.00820175049618], denominator: [1.0, 0.441307320575, 0.0986744232709, 0.00254653481538], delay: 0}
    pid: {kp: 2.929, ki: 0.1882, kd: 10.48, setpointWeight: 0.6113, filter: 0.4365}
  P9-0.2:
    transfer: {numerator: [0.00791167993189], denominator: [1.0, 0.44416042468, 0.0986392414261, 0.00427848118769], delay: 0}
    pid: {kp: 2.803, ki: 0.1927, kd: 10.5, setpointWeight: 0.662, filter: 0.4517}
  P9-0.3:
    transfer: {numerator: [0.00774698447881], denominator: [1.0, 0.44815427065, 0.0986837354423, 0.00549613141866], delay: 0}
    pid: {kp: 2.716, ki: 0.195, kd: 10.51, setpointWeight: 0.7053, filter: 0.4606}
  P9-0.4:
    transfer: {numerator: [0.00766097290966], denominator: [1.0, 0.452493543195, 0.0985835291195, 0.0063544744148], delay: 0}
    pid: {kp: 2.647, ki: 0.1966, kd: 10.6, setpointWeight: 0.7405, filter: 0.4682}
  P9-0.5:
    transfer: {numerator: [0.00763674609216], denominator: [1.0, 0.45770269469, 0.0986526278214, 0.00698971727432], delay: 0}
    pid: {kp: 2.611, ki: 0.1988, kd: 10.74, setpointWeight: 0.76, filter: 0.4761}
  P9-0.6:
    transfer: {numerator: [0.00765097447536], denominator: [1.0, 0.463050777735, 0.09863137047, 0.00744641295737], delay: 0}
    pid: {kp: 2.577, ki: 0.2, kd: 10.74, setpointWeight: 0.779, filter: 0.4786}
  P9-0.7:
    transfer: {numerator: [0.00778670170689], denominator: [1.0, 0.468782215724, 0.0986663030028, 0.00778670170689], delay: 0}
    pid: {kp: 2.543, ki: 0.2001, kd: 10.73, setpointWeight: 0.7909, filter: 0.4764}
  P9-0.8:
    transfer: {numerator: [0.00802637865135], denominator: [1.0, 0.474496011851, 0.0986178732142, 0.00802637865135], delay: 0}
    pid: {kp: 2.507, ki: 0.1996, kd: 10.69, setpointWeight: 0.7974, filter: 0.4737}
  P9-0.9:
    transfer: {numerator: [0.00819435168775], denominator: [1.0, 0.4802697124, 0.098542406886, 0.00819435168775], delay: 0}
    pid: {kp: 2.492, ki: 0.2011, kd: 10.75, setpointWeight: 0.7963, filter: 0.4701}
  P9-1:
    transfer: {numerator: [0.00833104764287], denominator: [1.0, 0.486531669078, 0.0986304437568, 0.00833104764287], delay: 0}
    pid: {kp: 2.484, ki: 0.2014, kd: 10.79, setpointWeight: 0.797, filter: 0.4717}
